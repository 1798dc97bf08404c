namespace Windfall.Markets.Formulations.Offering;

internal enum ReserveHolders
{
    Nobody,
    Units,
    Producers,
}

/// <summary>
/// One period's offers and bids, which add their value and cost to the welfare that they are given. A producer's limit is
/// its bid's quantity, so to schedule a farm beyond its forecast, pass a bid with a larger one.
/// </summary>
internal sealed class OfferSet
{
    private readonly Offer[] _offers;

    public OfferSet(LinearProgram program, LinearExpression welfare, IReadOnlyList<Bid> bids, ReserveHolders holders)
    {
        _offers = [.. bids.Select((bid, index) => KindFormulation.Of(bid).CreateOffer(program, welfare, index, bid, holders))];
    }

    /// <summary>By bid.</summary>
    public IReadOnlyList<Offer> All => _offers;

    /// <summary>ΣRU.</summary>
    public LinearExpression TotalUp => Linear.Sum(_offers.Select(offer => offer.Up));

    /// <summary>ΣRD.</summary>
    public LinearExpression TotalDown => Linear.Sum(_offers.Select(offer => offer.Down));

    public IEnumerable<Offer> Farms => _offers.Where(offer => offer.Bid.Kind == ParticipantKind.Wind);

    public Offer this[int bid] => _offers[bid];

    /// <summary>By bus: energy sold less energy bought.</summary>
    public LinearExpression[] Injections(Grid grid)
    {
        LinearExpression[] injections = [.. grid.Buses.Select(_ => new LinearExpression())];
        foreach (var offer in _offers)
        {
            injections[offer.Bid.Bus].Add(offer.Energy, offer.Bid.Sign);
        }

        return injections;
    }

    /// <summary>Takes over the bids that changed. If one does not fit, the piece is of no further use.</summary>
    public bool TryLoad(ReadOnlySpan<Bid> bids)
    {
        if (bids.Length != _offers.Length)
        {
            return false;
        }

        for (int index = 0; index < _offers.Length; index++)
        {
            var (offer, bid) = (_offers[index], bids[index]);
            if (!ReferenceEquals(bid, offer.Bid))
            {
                if (!offer.Fits(bid))
                {
                    return false;
                }

                offer.Load(bid);
            }
        }

        return true;
    }

    public Schedule Read(LpSolution solution)
    {
        var schedule = new Schedule(_offers.Length);
        for (int index = 0; index < _offers.Length; index++)
        {
            var offer = _offers[index];
            schedule.Energy[index] = Schedule.Tidy(solution[offer.Energy]);
            schedule.Up[index] = Schedule.Tidy(solution[offer.Up]);
            schedule.Down[index] = Schedule.Tidy(solution[offer.Down]);
        }

        return schedule;
    }
}
