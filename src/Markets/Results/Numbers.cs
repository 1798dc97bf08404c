namespace Windfall.Markets.Results;

/// <summary>Tells the results of this release from those that a later correction has changed.</summary>
internal static class Numbers
{
    /// <summary>Raise it whenever a correction changes results. Saved work of another revision is then computed again.</summary>
    public const int Revision = 3;

    /// <summary>The revision of the first release, whose files name none.</summary>
    public const int FirstRevision = 1;
}
