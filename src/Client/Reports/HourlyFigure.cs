using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <param name="Key">Its name in results.</param>
internal sealed record HourlySeries(string Key, string Name);

/// <summary>Hourly series of a run that share a unit, and so a chart.</summary>
internal sealed record HourlyFigure(string Title, string Unit, HourlySeries[] Series)
{
    public static HourlyFigure Prices { get; } = new(
        "Prices", Measure.PerMegawattHour,
            [new("energy_price", "energy"), new("imbalance_price", "imbalance"), new("intraday_price", "intraday")]);

    public static HourlyFigure Dispatch { get; } = new("Dispatch", "MW", [new("conventional", "conventional"), new("wind", "wind"), new("storage", "storage, net"), new("blocks", "blocks, net")]);

    public static HourlyFigure Welfare { get; } =
        new("Day-ahead welfare", "currency an hour", [new("day_ahead_welfare", "welfare"), new("energy_welfare", "before reserve cost")]);

    public static HourlyFigure Reactions { get; } = new(
        "Size of the imbalance", "MW", [new("imbalance_before_reactions", "before reactions"), new("imbalance_volume", "after reactions")]);

    public static IReadOnlyList<HourlyFigure> All { get; } =
    [
        Prices,
        Welfare,
        Dispatch,
        new("Volumes after the day ahead", "MW",
            [new("intraday_volume", "intraday"), new("redispatch_volume", "redispatch"), new("imbalance_volume", "imbalance")]),
        Reactions,
        new("Reserve held", "MW", [new("reserve_up", "up"), new("reserve_down", "down")]),
        new("Reserve prices", Measure.PerMegawatt, [new("reserve_up_price", "up"), new("reserve_down_price", "down")]),
    ];

    /// <summary>In its unit. Results give welfare for a period, and the rest as rates.</summary>
    public double Mean(RunPoint point, HourlySeries series) => point.Hourly[series.Key].Average() / (this == Welfare ? point.PeriodHours() : 1);

    /// <summary>Its series, or none if they are all zero. Welfare before reserve cost is left out where reserve costs nothing.</summary>
    public HourlySeries[] In(Simulated<RunPoint> run)
    {
        HourlySeries[] held = [.. Series.Where(series => series.Key switch
        {
            "energy_welfare" => run.Matters(Measure.ReserveCost),
            "wind" => run.Ids(ParticipantKind.Wind).Length > 0,
            "storage" => run.Ids(ParticipantKind.Storage).Length > 0,
            "blocks" => run.Ids(ParticipantKind.Block).Length > 0,
            "imbalance_volume" when this == Reactions => run.Points[0].Hourly.ContainsKey("imbalance_before_reactions"),
            _ => run.Points[0].Hourly.ContainsKey(series.Key),
        })];

        // The imbalance alone is in the other chart already.
        held = held is [{ Key: "imbalance_volume" }] && run.Points[0].Hourly.ContainsKey("imbalance_before_reactions") ? [] : held;
        return run.Points.Any(point => held.Any(series => point.Hourly[series.Key].Any(value => !new Amount(value).IsZero))) ? held : [];
    }
}
