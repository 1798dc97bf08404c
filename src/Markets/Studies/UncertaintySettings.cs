namespace Windfall.Markets.Studies;

public enum Distribution
{
    Normal,
    Beta,
    Uniform,
    Budget,
    Outcomes,
    History,
    Replay,
}

/// <summary>One way in which a period may turn out.</summary>
public sealed record ListedOutcome(
    [property: Key("Above 0. Together they sum to 1.", Keys.Values.ShareAboveZero, Required = true)] double Probability,
    [property: Key("MW by id. An id left out is at its forecast.")] IReadOnlyDictionary<string, Hourly> Values);

/// <summary>The <c>uncertainty</c> section.</summary>
public sealed record UncertaintySettings
{
    [Key("How output is drawn. Default: outcomes if any are listed, else normal.")]
    public Distribution? Distribution { get; init; }

    [Key("Between the farms' errors: one number, or a matrix in the order of the farms.", Values.Correlation)]
    public double Correlation { get; init; }

    /// <summary>In place of <see cref="Correlation"/>; rows and columns follow the order of the farms.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? CorrelationMatrix { get; init; }

    [Key("Between the errors of one hour and the next.", Values.Correlation)]
    public double Autocorrelation { get; init; }

    [Key("The ways in which a period may turn out.", Limit = Limits.Outcomes)]
    public IReadOnlyList<ListedOutcome> Outcomes { get; init; } = [];

    internal Distribution Effective => Distribution ?? (Outcomes.Count > 0 ? Studies.Distribution.Outcomes : Studies.Distribution.Normal);
}
