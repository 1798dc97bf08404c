namespace Windfall.Markets.Studies;

/// <summary>A transmission line.</summary>
public sealed record Line : IChecked
{
    [Key("Its name. Default: from-to, with a number added for parallel lines.")]
    public string? Id { get; init; }

    [Key("The bus that positive flow leaves.")]
    public required string From { get; init; }

    [Key("The bus that positive flow reaches.")]
    public required string To { get; init; }

    [Key("In any one unit for all lines. It may be negative, but not zero.")]
    public required double Reactance { get; init; }

    [Key("The most flow either way, in MW. Default: unlimited.", Values.NotNegative)]
    public Hourly? Capacity { get; init; }

    void IChecked.Check(KeyPath path, Findings found)
    {
        found.Require(From != To || string.IsNullOrWhiteSpace(From), path["to"], "is the bus that the line comes from: a line joins two different buses");
        found.Require(!(Math.Abs(Reactance) < 1 / Limits.Magnitude), path["reactance"], "must not be zero: give a small value, or merge the two buses");
    }
}
