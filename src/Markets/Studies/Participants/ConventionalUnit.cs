namespace Windfall.Markets.Studies;

/// <summary>One step of a rising offer curve.</summary>
public sealed record OfferStep(
    [property: Key("The step's width in MW.", Values.NotNegative, Required = true)] Hourly Quantity,
    [property: Key("Its price per MWh, no lower than that of the step before.", Required = true)] Hourly Price);

/// <summary>A producer that delivers what it is told to.</summary>
public sealed record ConventionalUnit : Producer
{
    [Key("A rising offer curve, in place of capacity and price.", Limit = Limits.Steps)]
    public IReadOnlyList<OfferStep> Steps { get; init; } = [];

    internal override ParticipantKind Kind => ParticipantKind.Conventional;

    /// <summary>Figures whose sum is its capacity.</summary>
    internal Hourly[] CapacityParts => Capacity is { } whole ? [whole] : [.. Steps.Select(step => step.Quantity)];

    private protected override void Check(KeyPath path, Findings found)
    {
        if (Steps.Count > Limits.Steps || !found.Require(Capacity is not null || Steps.Count > 0, path["capacity"], "is missing: a unit needs a capacity, or steps"))
        {
            return;
        }

        found.WithinCapacity(path["must_run"], MustRun, CapacityParts);
        found.Require(Steps.Count == 0 || Capacity is null, path["capacity"], "cannot be given with steps, whose quantities add up to the capacity");
        found.Require(Steps.Count == 0 || (Price.IsConstant && Price[0] == 0), path["price"], "cannot be given with steps, which have their own prices");
        for (int index = 1; index < Steps.Count; index++)
        {
            Hourly price = Steps[index].Price, before = Steps[index - 1].Price;
            found.EachHour(path["steps"].Row(index)["price"], [price, before], hour => price[hour] < before[hour]
                ? $"is {price[hour]}, below the {before[hour]} of the step before: the prices of steps must be rising" : (FormattableString?)null);
        }
    }
}
