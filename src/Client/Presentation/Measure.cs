namespace Windfall.Client.Presentation;

/// <summary>One of the system's figures, with the name and unit that readers see.</summary>
/// <param name="Key">Its name in results.</param>
internal sealed record Measure(string Key, string Name, Dimension Dimension)
{
    public const string PerMegawattHour = "currency/MWh";
    public const string PerMegawatt = "currency/MW";

    /// <summary>The key of a participant's profit.</summary>
    public const string Profit = "profit";

    public static Measure Welfare { get; } = Of(SystemMetric.Welfare);

    public static Measure EnergyPrice { get; } = Of(SystemMetric.EnergyPrice);

    public static Measure ImbalancePrice { get; } = Of(SystemMetric.ImbalancePrice);

    public static Measure ReserveCost { get; } = Of(SystemMetric.ReserveCost);

    public static Measure BalancingCost { get; } = Of(SystemMetric.BalancingCost);

    public static Measure LoadShed { get; } = Of(SystemMetric.LoadShed);

    public static Measure LossOfLoad { get; } = Of(SystemMetric.LossOfLoad);

    public static Measure ConsumerCost { get; } = Of(SystemMetric.ConsumerCost);

    public static Measure Mitigated { get; } = Of(SystemMetric.Mitigated);

    public static Measure RedispatchVolume { get; } = Of(SystemMetric.RedispatchVolume);

    public static Measure RedispatchCost { get; } = Of(SystemMetric.RedispatchCost);

    public static Measure IntradayPrice { get; } = Of(SystemMetric.IntradayPrice);

    public static Measure IntradayVolume { get; } = Of(SystemMetric.IntradayVolume);

    public static Measure ImbalanceVolume { get; } = Of(SystemMetric.ImbalanceVolume);

    public static Measure ImbalanceBeforeReactions { get; } = Of(SystemMetric.ImbalanceBeforeReactions);

    public static Measure Emissions { get; } = Of(SystemMetric.Emissions);

    public static Measure CarbonCost { get; } = Of(SystemMetric.CarbonCost);

    /// <summary>Those by which points are compared.</summary>
    public static IReadOnlyList<Measure> Headlines { get; } =
    [
        Welfare, EnergyPrice, ImbalancePrice, ReserveCost, BalancingCost, IntradayVolume, RedispatchVolume, RedispatchCost, LoadShed,
        Emissions, ConsumerCost,
    ];

    public static IReadOnlyList<Measure> All { get; } = [.. Headlines.Append(LossOfLoad).Union(Enum.GetValues<SystemMetric>().Select(Of))];

    /// <summary>From the unit of results to that of readers.</summary>
    public double Scale => Dimension == Dimension.Share ? 100 : 1;

    public static Measure Of(SystemMetric metric)
    {
        var (key, described) = (OutputKeys<SystemMetric>.All[(int)metric], Metrics.Described[(int)metric]);
        return new(key, described.Name ?? key.Replace('_', ' '), described.Dimension);
    }

    public string Unit(string period) => Dimension switch
    {
        Dimension.Money => $"currency {period}",
        Dimension.Price => PerMegawattHour,
        Dimension.Energy => $"MWh {period}",
        Dimension.Tonnes => $"tonnes {period}",
        _ => "% of hours",
    };

    /// <summary>The unit as it follows a number in a sentence, where money needs none.</summary>
    public string Suffix(string period) => Dimension switch
    {
        Dimension.Money => period,
        Dimension.Price => "per MWh",
        _ => Unit(period),
    };

    public Amount In(IReadOnlyDictionary<string, Statistic> figures, int scenarios) => Amount.Of(figures[Key], scenarios).Times(Scale);

    public Amount In(IReadOnlyDictionary<string, Estimate> figures, int scenarios) => Amount.Of(figures[Key], scenarios).Times(Scale);
}
