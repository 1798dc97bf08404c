namespace Windfall.Markets.Studies;

/// <summary>A lossless DC line, whose flow is chosen.</summary>
public sealed record DcLink : IChecked
{
    [Key("Its name. Default: from-to, with a number added if a line or link has that.")]
    public string? Id { get; init; }

    [Key("The bus that positive flow leaves.")]
    public required string From { get; init; }

    [Key("The bus that positive flow reaches.")]
    public required string To { get; init; }

    [Key("The most MW from the first bus to the second.", Values.NotNegative)]
    public required Hourly Capacity { get; init; }

    [Key("The most MW the other way. Default: capacity.", Values.NotNegative)]
    public Hourly? CapacityBack { get; init; }

    void IChecked.Check(KeyPath path, Findings found) => found.Require(
        From != To || string.IsNullOrWhiteSpace(From), path["to"], "is the bus that the link comes from: a link joins two different buses");
}
