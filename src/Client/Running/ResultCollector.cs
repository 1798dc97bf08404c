using Windfall.Client.Output;
using Windfall.Client.Terminal;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Client.Running;

/// <summary>Brings a run's result into its folder.</summary>
internal sealed record ResultCollector(OutputFolder Folder, Manifest Manifest, DetailLevel? Detail)
{
    public bool ShowProgress { get; init; } = true;

    /// <summary>Whether the silo is in this process, where what it keeps of a long sweep is memory that the files need.</summary>
    public bool IsEmbedded { get; init; }

    /// <summary>Waits for the run and writes its files. An earlier result stays until the new one is in hand.</summary>
    public async Task<SavedResult> CollectAsync(RunHandle run, CancellationToken cancellation)
    {
        RunStatus status = await ProgressBar.FollowAsync(run, ShowProgress, cancellation);
        SavedResult summary = new(await run.GetSummaryAsync(cancellation));
        if (IsEmbedded && Detail is null)
        {
            await run.DeleteAsync(cancellation);
        }

        Folder.RemoveResults();
        Manifest.Write(Folder, status);
        ResultFiles.Write(Folder.Location, summary);
        if (Detail is { } level)
        {
            Messages.Note($"Writing the detail of all {level.Word()}.");
            await DetailWriter.WriteAsync(Folder.Location, level, new(Manifest.Study.Open(), Extensions.None), run.StreamDetailAsync(level, cancellation), cancellation);
        }

        return summary;
    }

    /// <summary>Waits for a run on a cluster, which goes on whatever happens to this process.</summary>
    public async Task<SavedResult> CollectFromClusterAsync(RunHandle run, CancellationToken cancellation)
    {
        try
        {
            SavedResult summary = await CollectAsync(run, cancellation);
            File.Delete(Folder.PathOf(CheckpointFile.Name));
            return summary;
        }
        catch (Exception exception) when (cancellation.IsCancellationRequested || exception is IOException or UnauthorizedAccessException)
        {
            Messages.Note($"The run stays on the cluster: 'windfall fetch {run.Id}' gets its result, and 'windfall cancel {run.Id}' stops it.");
            throw;
        }
    }

    public static void Announce(SavedResult summary, string folder, PrintStyle style)
    {
        ResultPrinter.Print(summary, style);
        Messages.Note($"Saved in {folder}; open {Path.Combine(folder, ResultFiles.Report)} for the charts.");
    }
}
