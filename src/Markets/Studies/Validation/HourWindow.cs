namespace Windfall.Markets.Studies.Validation;

/// <summary>The hours of a case: how many its series hold (0 without series), and those that the run needs.</summary>
internal readonly record struct HourWindow(int Length, int First, int Count)
{
    /// <summary>The length is that of most series, so that the odd one out is blamed. The run is cut to fit it.</summary>
    public static HourWindow Of(MarketCase market)
    {
        int length = market.Series().CountBy(series => series.Values.Length).DefaultIfEmpty().MaxBy(group => group.Value).Key;
        if (length == 0)
        {
            return new(0, 0, market.Simulation.Hours ?? 1);
        }

        int first = Math.Clamp(market.Simulation.FirstHour, 0, length - 1);
        return new(length, first, Math.Clamp(market.Simulation.Hours ?? length, 1, length - first));
    }
}
