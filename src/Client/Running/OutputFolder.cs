using Windfall.Client.Output;

namespace Windfall.Client.Running;

/// <summary>The folder of one result, held against other runs until disposed.</summary>
internal sealed class OutputFolder : IDisposable
{
    private const string DefaultRoot = "results";
    private const string LockName = ".windfall.lock";

    private readonly FileStream _lock;
    private readonly bool _made;

    private OutputFolder(string location, FileStream held, bool made) => (Location, _lock, _made) = (location, held, made);

    public string Location { get; }

    private static IEnumerable<string> ResultNames => [ResultFiles.Manifest, .. ResultFiles.Names, .. DetailWriter.Names];

    /// <exception cref="StudyException">The folder is in use, or holds a result that the user has not asked to replace.</exception>
    public static OutputFolder Claim(OutputWish wish, string studyName, string root = DefaultRoot)
    {
        if (wish.Folder is { } named)
        {
            return ClaimNamed(named, wish);
        }

        FolderNames names = new(root, studyName);
        string? earlier = wish.Force ? names[1]
            : wish.Resume ? names.Existing().LastOrDefault(HasCheckpoint) ?? names.Existing().LastOrDefault(IsUsed)
            : null;
        return earlier is null ? ClaimFresh(names) : ClaimNamed(earlier, wish);
    }

    public string PathOf(string name) => Path.Combine(Location, name);

    /// <summary>Removes an earlier result, and the drafts of a run that was killed. Nothing else is Windfall's to remove.</summary>
    public void RemoveResults()
    {
        foreach (string name in ResultNames)
        {
            File.Delete(PathOf(name));
        }

        foreach (string draft in Directory.GetFiles(Location, "*.tmp"))
        {
            string stem = Path.GetFileNameWithoutExtension(draft);
            if (Path.GetExtension(stem) is ['.', _, ..] process && process.Skip(1).All(char.IsAsciiDigit)
                && ResultNames.Append(CheckpointFile.Name).Contains(Path.GetFileNameWithoutExtension(stem)))
            {
                File.Delete(draft);
            }
        }
    }

    public void Dispose()
    {
        _lock.Dispose();
        try
        {
            if (_made && !Directory.EnumerateFileSystemEntries(Location).Any())
            {
                Directory.Delete(Location);
            }
        }
        catch (IOException)
        {
            // Another run has just moved in.
        }
    }

    private static OutputFolder ClaimNamed(string location, OutputWish wish)
    {
        if (string.IsNullOrWhiteSpace(location) || File.Exists(location))
        {
            throw new StudyException("--out", $"'{location}' is not a folder");
        }

        OutputFolder folder = TryHold(location) ?? throw new StudyException(location, "another run is writing to this folder; wait for it, or give another with --out");
        if (wish.Force || wish.Resume || !IsUsed(location))
        {
            return folder;
        }

        folder.Dispose();
        throw new StudyException(location, HasCheckpoint(location)
            ? "this folder holds an unfinished run; carry on with --resume, start afresh with --force, or give another with --out"
            : "this folder holds an earlier result; replace it with --force, or give another with --out");
    }

    private static OutputFolder ClaimFresh(FolderNames names) => names.All()
        .Where(location => !File.Exists(location) && !IsUsed(location))
        .Select(TryHold)
        .OfType<OutputFolder>()
        .First(folder => folder.IsStillUnused());

    /// <summary>The system frees the lock however the process ends, so a killed run leaves none behind.</summary>
    private static OutputFolder? TryHold(string location)
    {
        bool made = !Directory.Exists(location);
        string path = Path.Combine(Directory.CreateDirectory(location).FullName, LockName);
        try
        {
            return new(location, new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose), made);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private static bool HasCheckpoint(string location) => File.Exists(Path.Combine(location, CheckpointFile.Name));

    private static bool IsUsed(string location) => HasCheckpoint(location) || ResultNames.Any(name => File.Exists(Path.Combine(location, name)));

    /// <summary>Another run may have finished here between the look and the lock.</summary>
    private bool IsStillUnused()
    {
        bool used = IsUsed(Location);
        if (used)
        {
            Dispose();
        }

        return !used;
    }
}
