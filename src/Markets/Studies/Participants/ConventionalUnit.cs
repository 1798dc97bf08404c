namespace Windfall.Markets.Studies;

/// <summary>One step of a rising offer curve.</summary>
public sealed record OfferStep(
    [property: Key("The step's width in MW.", Values.NotNegative, Required = true)] Hourly Quantity,
    [property: Key("Its price per MWh, no lower than that of the step before. With a fuel, what comes on top of that.")] Hourly Price)
{
    [Key("The units of fuel for each of its MWh. Default: the unit's.", Values.NotNegative)]
    public double? HeatRate { get; init; }
}

/// <summary>What a start costs once a unit has been off for some time.</summary>
public sealed record StartCost(
    [property: Key("The hours off from which it applies. The first entry also covers shorter stops.", Values.NotNegative, Required = true)] double After,
    [property: Key("The cost of the start.", Values.NotNegative, Required = true)] double Cost);

/// <summary>A producer that delivers what it is told to.</summary>
public sealed record ConventionalUnit : Producer
{
    [Key("A rising offer curve, in place of capacity and price.", Limit = Limits.Steps)]
    public IReadOnlyList<OfferStep> Steps { get; init; } = [];

    [Key("The id of what it burns. Its cost, with that of carbon, comes on top of price.")]
    public string? Fuel { get; init; }

    [Key("The units of fuel for each MWh.", Values.NotNegative)]
    public double? HeatRate { get; init; }

    [Key("The MWh from each unit of fuel, in place of heat_rate.", Values.Positive)]
    public double? Efficiency { get; init; }

    [Key("The most that output above min_output may rise in an hour, in MW. Up reserve uses it too. Default: unlimited.", Values.NotNegative)]
    public double? RampUp { get; init; }

    [Key("The most that output above min_output may fall in an hour, in MW. Down reserve uses it too. Default: unlimited.", Values.NotNegative)]
    public double? RampDown { get; init; }

    [Key("It is off, or produces at least this, in MW. Default 0.", Values.NotNegative)]
    public Hourly? MinOutput { get; init; }

    [Key("Its cost for each hour on. It may be negative, to fit a curve. Default 0.")]
    public Hourly? NoLoadCost { get; init; }

    [Key("The cost of a start: a number, or a list by the hours off. Default 0.", Limit = Limits.Steps)]
    public IReadOnlyList<StartCost> StartCost { get; init; } = [];

    [Key("The cost of a stop. Default 0.", Values.NotNegative)]
    public double? StopCost { get; init; }

    [Key("The fewest hours that it stays on. Default 0.", Values.NotNegative)]
    public double? MinUp { get; init; }

    [Key("The fewest hours that it stays off. Default 0.", Values.NotNegative)]
    public double? MinDown { get; init; }

    [Key("The most output plus up reserve in its first period on. Default: unlimited.", Values.NotNegative)]
    public double? StartOutput { get; init; }

    [Key("The most output plus up reserve in its last period on. Default: unlimited.", Values.NotNegative)]
    public double? StopOutput { get; init; }

    [Key("Its MW before the first period. Default: unknown, so that period is free of ramps.", Values.NotNegative)]
    public double? InitialOutput { get; init; }

    [Key("The hours that it has been on (positive) or off (negative) before the first period. Default: long-standing, or with no initial_output unknown.")]
    public double? InitialHours { get; init; }

    [Key("The chance, in each hour, that a failure begins. No market foresees it.", Values.Share)]
    public double TripRate { get; init; }

    [Key("How many hours a failure lasts.", Values.Positive)]
    public double TripHours { get; init; } = 1;

    /// <summary>Whether it is on or off in each period.</summary>
    internal bool IsCommitted => CommittingKey is not null;

    internal override string? LinkingKey => RampUp is not null ? "ramp_up" : RampDown is not null ? "ramp_down" : CommittingKey;

    internal override ParticipantKind Kind => ParticipantKind.Conventional;

    /// <summary>Figures whose sum is its capacity.</summary>
    internal Hourly[] CapacityParts => Capacity is { } whole ? [whole] : [.. Steps.Select(step => step.Quantity)];

    private string? CommittingKey => MinOutput.IsEverPositive() ? "min_output"
        : NoLoadCost is { } cost && (!cost.IsConstant || cost[0] != 0) ? "no_load_cost"
        : StartCost.Any(start => start.Cost > 0) ? "start_cost"
        : StopCost > 0 ? "stop_cost"
        : StartOutput is not null ? "start_output"
        : StopOutput is not null ? "stop_output"
        : MinUp > 0 ? "min_up"
        : MinDown > 0 ? "min_down" : null;

    /// <summary>The units of fuel for each MWh of a step, or of a unit without steps.</summary>
    internal double? HeatRateOf(OfferStep? step) => step?.HeatRate ?? HeatRate ?? 1 / Efficiency;

    private protected override void Check(KeyPath path, Findings found)
    {
        if (Steps.Count > Limits.Steps || !found.Require(Capacity is not null || Steps.Count > 0, path["capacity"], "is missing: a unit needs a capacity, or steps"))
        {
            return;
        }

        found.WithinCapacity(path["must_run"], MustRun, CapacityParts);
        CheckCommitment(path, found);
        found.Require(!(TripHours > Limits.TripHours), path["trip_hours"],
            FormattableString.Invariant($"must be at most {Limits.TripHours:N0}"));
        found.Require(Steps.Count == 0 || Capacity is null, path["capacity"], "cannot be given with steps, whose quantities add up to the capacity");
        found.Require(Steps.Count == 0 || (Price.IsConstant && Price[0] == 0), path["price"], "cannot be given with steps, which have their own prices");
        CheckHeatRates(path, found);

        // With a fuel it is the whole cost that must rise, which FuelRules checks.
        for (int index = 1; Fuel is null && index < Steps.Count; index++)
        {
            Hourly price = Steps[index].Price, before = Steps[index - 1].Price;
            found.EachHour(path["steps"].Row(index)["price"], [price, before], hour => price[hour] < before[hour]
                ? $"is {price[hour]}, below the {before[hour]} of the step before: the prices of steps must be rising" : (FormattableString?)null);
        }
    }

    private void CheckHeatRates(KeyPath path, Findings found)
    {
        found.Require(HeatRate is null || Efficiency is null, path["efficiency"], "cannot be given with heat_rate, which is its inverse");
        OfferStep?[] parts = Steps.Count > 0 ? [.. Steps] : [null];
        if (Fuel is null)
        {
            found.Require(Array.TrueForAll(parts, step => HeatRateOf(step) is null), path["fuel"],
                "is missing: a heat_rate or an efficiency needs a fuel to apply to");
            return;
        }

        found.Require(Array.TrueForAll(parts, step => HeatRateOf(step) is not null), path["heat_rate"],
            "is missing: a unit with a fuel needs a heat_rate or an efficiency, or a heat_rate for each step");
    }

    /// <summary>In any period of its series, since a short run may lie within an outage.</summary>
    private bool CanEverRun(Hourly least)
    {
        var parts = CapacityParts;
        int periods = parts.Append(least).Where(figure => !figure.IsConstant).Min(figure => (int?)figure.Values.Length) ?? 1;
        return Enumerable.Range(0, periods).Any(period => least[period] <= parts.Sum(part => part[period]) * (1 + 1e-12));
    }

    private void CheckCommitment(KeyPath path, Findings found)
    {
        if (MinOutput is { } least)
        {
            if (!CanEverRun(least))
            {
                found.WithinCapacity(path["min_output"], least, CapacityParts);
            }

            foreach (var (key, most) in (ReadOnlySpan<(string, double?)>)[("start_output", StartOutput), ("stop_output", StopOutput)])
            {
                found.EachHour(path[key], [least], hour => most < least[hour] ? $"is {most}, below the min_output of {least[hour]}, so the unit could never do so" : (FormattableString?)null);
            }
        }

        for (int index = 1; index < StartCost.Count; index++)
        {
            found.Require(StartCost[index].After > StartCost[index - 1].After, path["start_cost"].Row(index)["after"], "must be more than that of the entry before");
        }

        found.Require(InitialHours != 0, path["initial_hours"], "must not be 0: give the hours on, or as a negative number the hours off");
        found.Require(!(InitialHours < 0 && InitialOutput > 0), path["initial_output"], "must be 0, since initial_hours says that the unit is off");
        if (InitialOutput is { } output && Array.TrueForAll(CapacityParts, part => part.IsConstant))
        {
            found.WithinCapacity(path["initial_output"], output, CapacityParts);
        }

        bool isOn = InitialHours > 0 || InitialOutput > 0;
        found.Require(!(isOn && MinOutput is { IsConstant: true } floor && InitialOutput < floor[0] - 1e-9), path["initial_output"], "is below min_output, but the unit is on");
    }
}
