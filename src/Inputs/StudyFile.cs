namespace Windfall.Inputs;

/// <summary>Reads study files.</summary>
public static class StudyFile
{
    /// <summary>Reads a study with its tables and series, expands its sweep, and checks every point.</summary>
    /// <param name="path">A YAML or JSON file.</param>
    /// <param name="overrides">Changes of the form <c>PATH=VALUE</c>, as <c>--set</c> takes them, applied in order.</param>
    /// <param name="extensions">Added strategies and designs that the study may name.</param>
    /// <exception cref="StudyException">The study cannot be used. It lists every problem found, with file and line.</exception>
    public static Study Load(string path, IReadOnlyList<string>? overrides = null, Extensions? extensions = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new StudyLoader(path, extensions ?? Extensions.None).Load(overrides ?? []);
    }
}
