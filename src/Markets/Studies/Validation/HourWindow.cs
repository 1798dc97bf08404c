namespace Windfall.Markets.Studies.Validation;

/// <summary>The periods of a case: how many its series hold (0 without series), those that the run needs, and how many more it looks at if they are there.</summary>
internal readonly record struct HourWindow(int Length, int First, int Count, int Lookahead = 0)
{
    /// <summary>The length is that of most series, so that the odd one out is blamed. The run is cut to fit it.</summary>
    public static HourWindow Of(MarketCase market)
    {
        int length = market.Series().CountBy(series => series.Values.Length).DefaultIfEmpty().MaxBy(group => group.Value).Key;
        int perHour = market.Simulation.PeriodLength.PerHour;
        int? periods = market.Simulation.Hours is { } hours ? Math.Min(hours, Limits.Hours) * perHour : null;
        if (length == 0)
        {
            return new(0, 0, periods ?? perHour);
        }

        int first = Math.Clamp(market.Simulation.FirstHour, 0, length - 1);
        return new(length, first, Math.Clamp(periods ?? length, 1, length - first), Math.Clamp(market.Market.Lookahead, 0, Limits.HorizonHours) * perHour);
    }
}
