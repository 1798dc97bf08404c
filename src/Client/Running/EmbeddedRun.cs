using Windfall.Client.Output;
using Windfall.Client.Terminal;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Client.Running;

/// <summary>A run on the embedded silo, which keeps its checkpoint in the output folder.</summary>
internal sealed class EmbeddedRun(Analysis analysis, ResultCollector delivery)
{
    private readonly CheckpointFile _file = new(delivery.Folder, analysis, delivery.Manifest.Study);

    public async Task<SavedResult> RunAsync(Task<SiloConnection> starting, string id, bool resume, CancellationToken cancellation)
    {
        Checkpoint? saved = resume && _file.Exists ? _file.Read() : null;
        if (resume && saved is null)
        {
            if (_file.ReadFinished() is not { } finished)
            {
                Messages.Note($"{delivery.Folder.Location} holds nothing to resume, so the run starts from the beginning.");
            }
            else if (finished.Revision != Numbers.Revision)
            {
                Messages.Note($"The result in {delivery.Folder.Location} is of a release that gave other numbers, so it is computed again.");
            }
            else if (delivery.Detail is null)
            {
                Messages.Note("The run had already finished.");
                SavedResult summary = new(finished.Summary);
                ResultFiles.Write(delivery.Folder.Location, summary);
                return summary;
            }
        }

        // A study with a year of series takes a while to write, and the run need not wait for that.
        Task marking = saved is null ? Task.Run(_file.Begin, CancellationToken.None) : Task.CompletedTask;
        try
        {
            SiloConnection silo = await starting;
            await silo.Storage!.KeepCheckpointsAsync(id, saved ?? Checkpoint.Empty, _file.Save);
            return await ComputeAsync(silo.Run(id), marking, resumed: saved is not null, cancellation);
        }
        finally
        {
            await marking;
        }
    }

    private async Task<SavedResult> ComputeAsync(RunHandle run, Task marking, bool resumed, CancellationToken cancellation)
    {
        try
        {
            await run.StartAsync(analysis, delivery.Manifest.Study, cancellation);
            await marking;
            ResultCollector collector = delivery with { Manifest = delivery.Manifest with { Resumed = resumed }, IsEmbedded = true };
            SavedResult summary = await collector.CollectAsync(run, cancellation);
            _file.Remove();
            return summary;
        }
        catch (Exception exception) when (exception is StudyException or ClearingException)
        {
            // It would only fail again.
            _file.Remove();
            throw;
        }
        catch (Exception exception) when (cancellation.IsCancellationRequested || exception is IOException or UnauthorizedAccessException)
        {
            // Stopping the run saves its last checkpoint.
            await run.CancelAsync(CancellationToken.None);
            Messages.Note($"To carry on from {delivery.Folder.Location}, give the same command with --resume.");
            throw;
        }
    }
}
