namespace Windfall.Inputs.Series;

/// <summary>Series in one assumed zone line up whatever it is. Beside one that states its own, they may be hours off.</summary>
internal static class AssumedZones
{
    private const int MostNamed = 3;

    /// <param name="series">Those of one sweep point.</param>
    public static string? Warning(List<(KeyPath Path, HourlySeries Series)> series)
    {
        var byLack = series.Select(each => each.Series).Where(each => each.Grid is not null).ToLookup(each => each.LacksZone, each => each.Reading);
        if (byLack.Count < 2)
        {
            return null;
        }

        var stated = byLack[false].First();
        string[] files = [.. byLack[true].Select(reading => Path.GetFileName(reading.File)).Distinct()];
        return $"No zone is stated for the times in {string.Join(", ", files.Take(MostNamed))}{(files.Length > MostNamed ? " and others" : "")}, "
            + $"so UTC is assumed. They are joined to those in {Path.GetFileName(stated.File)}, whose zone is {stated.Zone}. "
            + "If they are local times, they are now hours apart: give each series its timezone, which may be UTC.";
    }
}
