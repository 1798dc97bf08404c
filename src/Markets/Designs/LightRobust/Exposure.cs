namespace Windfall.Markets.Designs.LightRobust;

/// <summary>Each farm's shortfall need: s ≥ q + RU − (m − n), s ≥ 0 (the papers' γⁿ).</summary>
internal sealed class Exposure : IPiece
{
    private readonly (Offer Offer, Variable Need, Row Row)[] _farms;

    public Exposure(PeriodModel model)
    {
        _farms =
        [
            .. from farm in model.Offers.Farms
               let need = model.Program.AddVariable()
               select (farm, need, model.Program.AddRow(farm.Energy + farm.Up - need)),
        ];
        Total = Linear.Sum(_farms.Select(farm => farm.Need));
    }

    /// <summary>Σs.</summary>
    public Linear Total { get; }

    public void Load()
    {
        foreach (var (offer, _, row) in _farms)
        {
            row.AtMost(offer.Bid.Assured);
        }
    }

    /// <summary>Holds every farm to its assured part.</summary>
    public void Forbid()
    {
        foreach (var (_, need, _) in _farms)
        {
            need.Fix(0);
        }
    }

    /// <summary>Whether some need is larger than the farm's schedule makes it.</summary>
    public bool IsOverstated(LpSolution solution)
    {
        bool overstated = false;
        foreach (var (_, need, row) in _farms)
        {
            overstated |= Math.Min(solution[need], row.Upper - solution[row]) > Infeasibility.Visible;
        }

        return overstated;
    }

    public double TotalIn(Schedule schedule)
    {
        double total = 0;
        foreach (var (offer, _, _) in _farms)
        {
            total += NeedOf(offer, schedule);
        }

        return total;
    }

    /// <summary>Fixes each need at what the schedule makes it.</summary>
    public void Freeze(Schedule schedule)
    {
        foreach (var (offer, need, _) in _farms)
        {
            need.Fix(NeedOf(offer, schedule));
        }
    }

    public void Freeze(LpSolution solution)
    {
        foreach (var (_, need, _) in _farms)
        {
            need.Freeze(solution);
        }
    }

    private static double NeedOf(Offer farm, Schedule schedule) => Math.Max(schedule.Energy[farm.Index] + schedule.Up[farm.Index] - farm.Bid.Assured, 0);
}
