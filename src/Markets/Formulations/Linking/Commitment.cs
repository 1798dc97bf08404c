namespace Windfall.Markets.Formulations.Linking;

/// <summary>
/// Whether a unit is on, starts or stops in each period, with its minimum times and what that costs. With
/// <see cref="CommittedOutput"/> and <see cref="StartCosts"/> it is the tight formulation of Knueven, Ostrowski and Watson (2020).
/// </summary>
internal sealed class Commitment
{
    public Commitment(OwnPeriods unit, CarriedState before)
    {
        var (program, terms) = (unit.Program, unit.Bid.Unit!);
        (Unit, Before) = (unit, before);
        (MinUp, MinDown) = (Math.Max(unit.Period.PeriodsIn(terms.MinUp), 1), Math.Max(unit.Period.PeriodsIn(terms.MinDown), 1));
        int owed = unit.Period.PeriodsIn((before.WasOn == true ? terms.MinUp : terms.MinDown) - before.Duration);
        if (before.WasOn == true && Array.FindIndex(unit.Offers, offer => offer.Bid.IsOut) is >= 0 and int outage)
        {
            owed = Math.Min(owed, outage);
        }

        On = [.. unit.Offers.Select((offer, period) => program.AddVariable(
            (period < owed && before.WasOn == true) || (offer.Bid.MustRun > 0 && offer.Bid.CanRun) ? 1 : 0,
            (period < owed && before.WasOn == false) || !offer.Bid.CanRun ? 0 : 1))];
        Starts = [.. On.Select((_, period) => program.AddVariable(0, period > 0 || before.WasOn == false ? 1 : 0))];
        Stops = [.. On.Select((_, period) => program.AddVariable(0, period > 0 || MayStopAtOnce ? 1 : 0))];
        int sinceOutage = 0;
        for (int period = 0; period < unit.Count; period++)
        {
            // An outage ends what a start before it had promised.
            sinceOutage = unit[period].Bid.IsOut ? period : sinceOutage;
            if (period > 0 || before.WasOn is not null)
            {
                program.AddEqual(On[period] - (period > 0 ? On[period - 1] : null) - Starts[period] + Stops[period], period == 0 && before.WasOn == true ? 1 : 0);
            }

            program.AddAtMost(Linear.Sum(Starts[Math.Max(period + 1 - MinUp, sinceOutage)..(period + 1)]) - On[period], 0);
            program.AddAtMost(Linear.Sum(Stops[Math.Max(period + 1 - MinDown, 0)..(period + 1)]) + On[period], 1);
            Cost.Add(On[period], unit[period].Bid.Unit!.NoLoadCost);
        }

        // The objective is a rate.
        Cost.Add(StartCosts.Of(this), 1 / unit.Period.Hours);
        if (terms.StopCost > 0)
        {
            Cost.Add(Linear.Sum(Stops), terms.StopCost / unit.Period.Hours);
        }

        new CommittedOutput(this).AddRows();
    }

    public OwnPeriods Unit { get; }

    public CarriedState Before { get; }

    /// <summary>Periods, at least one.</summary>
    public int MinUp { get; }

    /// <inheritdoc cref="MinUp"/>
    public int MinDown { get; }

    /// <summary>By period (u).</summary>
    public Variable[] On { get; }

    /// <summary>By period: 1 in the first period on (v).</summary>
    public Variable[] Starts { get; }

    /// <summary>By period: 1 in the first period off (w).</summary>
    public Variable[] Stops { get; }

    /// <summary>No-load, start and stop costs, as a rate like welfare.</summary>
    public LinearExpression Cost { get; } = new();

    private bool MayStopAtOnce => Before.WasOn == true
        && (Unit.Bid.IsOut || !(Before.Output + Before.ReserveUp > Unit.Bid.Unit!.StopOutput + LinkedRoom.Tolerance));
}
