namespace Windfall.Client.Presentation;

/// <summary>The load that each point of a sweep sheds.</summary>
/// <param name="At">In MWh. Null where a result does not say.</param>
/// <param name="Period">What it is summed over, such as "a day".</param>
internal sealed record Shedding(Func<int, Amount?> At, string Period)
{
    /// <summary>A sentence with a space before it, or nothing if none of these points sheds any.</summary>
    public string Remark(SweepLayout sweep, IReadOnlyList<int> points)
    {
        int[] shedding = [.. points.Where(point => At(point) is { IsZero: false }).OrderByDescending(point => At(point)!.Value)];
        if (shedding is not [int worst, ..])
        {
            return "";
        }

        string where = points.Count == 1 ? "there" : $"with {Words.Points(sweep, shedding)}";
        return $" Load is shed {where}: {(shedding.Length > 1 ? "up to " : "")}{$"{At(worst)} MWh {Period}".TrimEnd()}.";
    }
}
