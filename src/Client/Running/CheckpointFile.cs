using System.Text;
using System.Text.Json;
using Windfall.Client.Output;
using Windfall.Client.Reports;
using Windfall.Client.Terminal;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;

namespace Windfall.Client.Running;

/// <summary>An embedded run's progress on disk, with the study that it belongs to. It is there only while the run is unfinished.</summary>
internal sealed class CheckpointFile(OutputFolder folder, Analysis command, LazyJson<Study> study)
{
    public const string Name = "checkpoint.json";

    private const int Format = 1;
    private const int MostChangesShown = 10;
    private const string Afresh = "start afresh with --force in place of --resume";

    private readonly string _path = folder.PathOf(Name);
    private readonly Lock _gate = new();
    private bool _written;
    private bool _removed;
    private bool _failing;

    public bool Exists => File.Exists(_path);

    /// <summary>The progress, of whichever release. An earlier command has already told of the work that it computed again.</summary>
    /// <exception cref="StudyException">The file is damaged, or is of another study or command.</exception>
    public Checkpoint Read() => ReadSameRun(_path).Progress is { } progress && IsWhole(progress) ? progress with { Recomputed = false } : throw Damaged(_path);

    /// <summary>The folder's finished result, if it has one, and the revision of its numbers.</summary>
    /// <exception cref="StudyException">That is of another study or command.</exception>
    public (byte[] Summary, int Revision)? ReadFinished()
    {
        string summary = folder.PathOf(ResultFiles.Summary);
        if (!File.Exists(summary))
        {
            return null;
        }

        int revision = Provenance.RevisionIn(ReadSameRun(folder.PathOf(ResultFiles.Manifest)).Versions ?? default);
        return (File.ReadAllBytes(summary), revision);
    }

    /// <summary>Marks the folder as this study's, unless there is already more to tell.</summary>
    public void Begin()
    {
        lock (_gate)
        {
            if (!_written)
            {
                Save(Checkpoint.Empty);
            }
        }
    }

    /// <summary>A failure to write, as on a full disk, leaves the last checkpoint whole and lets the run go on.</summary>
    public void Save(Checkpoint progress)
    {
        lock (_gate)
        {
            if (_removed)
            {
                return;
            }

            try
            {
                AtomicFile.Write(_path, stream => Write(stream, progress));
                (_written, _failing) = (true, false);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                if (!Interlocked.Exchange(ref _failing, true))
                {
                    Messages.Warning($"The run goes on, but its progress cannot be saved: {exception.Message}");
                }
            }
        }
    }

    public void Remove()
    {
        lock (_gate)
        {
            _removed = true;
            File.Delete(_path);
        }
    }

    private static StudyException Damaged(string path) => new(path, $"the file is missing or damaged, so the run cannot be resumed; {Afresh}");

    private static bool IsWhole(Checkpoint progress)
    {
        try
        {
            return progress.Tallies?.All(tally => tally is { Merged: >= 0 }
                && (tally.Fingerprint?.Revision != Numbers.Revision || tally.Figures?.Seal().Open() is { Trials: not null, Warnings: not null })) ?? false;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or FormatException)
        {
            return false;
        }
    }

    private void Write(Stream stream, Checkpoint progress)
    {
        // The keys of Contents. The serializer would first copy the study, which may be many megabytes.
        stream.Write(Encoding.UTF8.GetBytes($$"""{"format":{{Format}},"command":"{{command.Word()}}","study":"""));
        stream.Write(study.Json);
        stream.Write(",\"progress\":"u8);
        JsonSerializer.Serialize(stream, progress, WindfallJson.Compact);
        stream.Write("}"u8);
        if (progress.Tallies.Count > 0 && stream is FileStream file)
        {
            // Otherwise a power cut could leave the new name on an empty file.
            file.Flush(flushToDisk: true);
        }
    }

    private Contents ReadSameRun(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            Contents saved = JsonSerializer.Deserialize<Contents>(stream, WindfallJson.Compact) is { Study: not null } read ? read : throw Damaged(path);
            if (saved.Format > Format)
            {
                throw new StudyException(path, $"it has format {saved.Format}, which needs a later release of Windfall");
            }

            List<string> changes = [.. ChangesSince(saved).Take(MostChangesShown)];
            return changes.Count == 0 ? saved : throw new StudyException(
                [.. changes.Select(change => new StudyProblem("--resume", change)), new(folder.Location, $"the study has changed since this run began; undo that, or {Afresh}")]);
        }
        catch (Exception exception) when (exception is JsonException or FileNotFoundException or InvalidOperationException or FormatException)
        {
            throw Damaged(path);
        }
    }

    /// <summary>The saved study is read and written again, so that a key which a later release adds is not taken for a change.</summary>
    private IEnumerable<string> ChangesSince(Contents saved) => saved.Command != command
        ? [$"the command was '{saved.Command.Word()}' and is now '{command.Word()}'"]
        : StudyChanges.Between(JsonElement.Parse(WindfallJson.WriteStudy(saved.Study.Open())), JsonElement.Parse(study.Json));

    /// <summary>A manifest has the same keys, with versions in place of the progress.</summary>
    private sealed record Contents(int Format, Analysis Command, LazyJson<Study> Study, Checkpoint? Progress, JsonElement? Versions = null);
}
