namespace Windfall.Markets.Formulations.Sharing;

/// <summary>
/// Moves an optimal schedule to the optimum in which equal offers share in proportion. A solver's vertex favours one of
/// them, which would fake an incentive. Who is tied with whom is kept while prices stay.
/// </summary>
/// <param name="zoneOfBus">Buses in one zone count as one.</param>
internal sealed class Ties(TieRule rule, IReadOnlyList<int>? zoneOfBus = null)
{
    private (PriceLadder Ladder, EnergyTies Energy, ReserveTies Up, ReserveTies Down)? _known;

    /// <summary>Shares reserve as far as the optimum allows, and then energy.</summary>
    public Schedule Share(IReadOnlyList<Bid> bids, Schedule schedule)
    {
        if (_known?.Ladder.TryLoad(bids.Span()) != true)
        {
            var sorted = new PriceLadder(bids, zoneOfBus);
            var energyTies = new EnergyTies(rule, sorted);
            _known = (sorted, energyTies, new(rule, sorted, ReserveProduct.ReserveUp, energyTies), new(rule, sorted, ReserveProduct.ReserveDown, energyTies));
        }

        var (_, energy, up, down) = _known.Value;
        up.AverageTwins(schedule);
        down.AverageTwins(schedule);
        up.Share(schedule);
        down.Share(schedule);
        energy.Share(schedule);
        return schedule;
    }
}
