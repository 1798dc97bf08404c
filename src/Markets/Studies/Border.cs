namespace Windfall.Markets.Studies;

/// <summary>What two zones may trade.</summary>
public sealed record Border : IChecked
{
    [Key("The zone that positive trade leaves.")]
    public required string From { get; init; }

    [Key("The zone that positive trade reaches.")]
    public required string To { get; init; }

    [Key("The most MW from the first zone to the second.", Values.NotNegative)]
    public required Hourly Capacity { get; init; }

    [Key("The most MW the other way. Default: capacity.", Values.NotNegative)]
    public Hourly? CapacityBack { get; init; }

    void IChecked.Check(KeyPath path, Findings found) => found.Require(
        From != To || string.IsNullOrWhiteSpace(From), path["to"], "is the zone that the border comes from: a border joins two zones");
}
