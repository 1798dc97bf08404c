namespace Windfall.Markets.Studies;

/// <summary>A bus's zone, and its place on a map.</summary>
public sealed record NetworkBus : IChecked
{
    /// <summary>The zone of all buses where none has one.</summary>
    internal const string OnlyZone = "system";

    [Key("Its name, as lines and participants have it.")]
    public required string Id { get; init; }

    [Key("Its bidding zone. If one bus has a zone, all need one.")]
    public string? Zone { get; init; }

    [Key("Its place from west to east, such as its longitude.")]
    public double? X { get; init; }

    [Key("Its place from south to north, such as its latitude.")]
    public double? Y { get; init; }

    void IChecked.Check(KeyPath path, Findings found) =>
        found.Require(X is null == Y is null, path[X is null ? "x" : "y"], "is missing: a place on the map needs both x and y");
}
