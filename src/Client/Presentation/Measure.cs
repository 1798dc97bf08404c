using Windfall.Markets.Results;

namespace Windfall.Client.Presentation;

internal enum Dimension
{
    Money,
    Price,
    Energy,
    Share,
}

/// <summary>One of the system's figures, with the name and unit that readers see.</summary>
/// <param name="Key">Its name in results.</param>
internal sealed record Measure(string Key, string Name, Dimension Dimension)
{
    public const string PerMegawattHour = "currency/MWh";
    public const string PerMegawatt = "currency/MW";

    /// <summary>The key of a participant's profit.</summary>
    public const string Profit = "profit";

    public static Measure Welfare { get; } = new("welfare", "welfare", Dimension.Money);

    public static Measure EnergyPrice { get; } = new("energy_price", "energy price", Dimension.Price);

    public static Measure ImbalancePrice { get; } = new("imbalance_price", "imbalance price", Dimension.Price);

    public static Measure ReserveCost { get; } = new("reserve_cost", "reserve cost", Dimension.Money);

    public static Measure BalancingCost { get; } = new("balancing_cost", "balancing cost", Dimension.Money);

    public static Measure LoadShed { get; } = new("load_shed", "load shed", Dimension.Energy);

    public static Measure LossOfLoad { get; } = new("loss_of_load", "loss of load", Dimension.Share);

    public static Measure ConsumerCost { get; } = new("consumer_cost", "consumer cost", Dimension.Money);

    /// <summary>Those by which points are compared.</summary>
    public static IReadOnlyList<Measure> Headlines { get; } = [Welfare, EnergyPrice, ImbalancePrice, ReserveCost, BalancingCost, LoadShed, ConsumerCost];

    public static IReadOnlyList<Measure> All { get; } =
    [
        .. Headlines,
        LossOfLoad,
        new("spill", "spill", Dimension.Energy),
        new("imbalance", "net imbalance", Dimension.Energy),
        new("imbalance_volume", "imbalance volume", Dimension.Energy),
        new("consumer_payment", "consumer payment", Dimension.Money),
        new("operator_balance", "operator balance", Dimension.Money),
        new("activation_premium", "activation premium", Dimension.Money),
    ];

    /// <summary>From the unit of results to that of readers.</summary>
    public double Scale => Dimension == Dimension.Share ? 100 : 1;

    public string Unit(string period) => Dimension switch
    {
        Dimension.Money => $"currency {period}",
        Dimension.Price => PerMegawattHour,
        Dimension.Energy => $"MWh {period}",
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
