namespace Windfall.Grains;

internal static class Release
{
    public static string Version { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);

    /// <summary>Silos share a run only if they agree on this.</summary>
    public static string Stamp { get; } = $"{Version} (revision {Numbers.Revision})";
}
