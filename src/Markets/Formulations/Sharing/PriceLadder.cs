namespace Windfall.Markets.Formulations.Sharing;

/// <summary>One step of the curve of the bid with this index.</summary>
internal readonly record struct BidStep(int Bid, int Step);

/// <summary>All steps, of offers and of demand, with one bus and price.</summary>
internal sealed record PriceLevel(double Price, BidStep[] Steps);

/// <summary>A period's steps in order of bus and price. It is sorted once and serves for as long as only quantities change.</summary>
/// <param name="zoneOfBus">Buses in one zone count as one.</param>
internal sealed class PriceLadder(IReadOnlyList<Bid> bids, IReadOnlyList<int>? zoneOfBus = null)
{
    private readonly Bid[] _bids = [.. bids];

    /// <summary>The bids that were last loaded.</summary>
    public ReadOnlySpan<Bid> Bids => _bids;

    public PriceLevel[] Levels { get; } = Sort(bids, zoneOfBus);

    /// <summary>Takes over bids with the same buses and prices. After a refusal the ladder is of no further use.</summary>
    public bool TryLoad(ReadOnlySpan<Bid> bids)
    {
        if (bids.Length != _bids.Length)
        {
            return false;
        }

        for (int index = 0; index < _bids.Length; index++)
        {
            var bid = bids[index];
            if (!ReferenceEquals(bid, _bids[index]))
            {
                if (!HaveSamePrices(bid, _bids[index]))
                {
                    return false;
                }

                _bids[index] = bid;
            }
        }

        return true;
    }

    /// <summary>Whether two bids differ at most in their quantities and ids.</summary>
    public static bool HaveSamePrices(Bid first, Bid second)
    {
        bool same = first.Kind == second.Kind && first.Bus == second.Bus && first.StepCount == second.StepCount
            && first.ReserveUpPrice == second.ReserveUpPrice && first.ReserveDownPrice == second.ReserveDownPrice
            && first.ActivationUpPrice == second.ActivationUpPrice && first.ActivationDownPrice == second.ActivationDownPrice;
        for (int step = 0; same && step < first.StepCount; step++)
        {
            same = first.PriceOf(step) == second.PriceOf(step);
        }

        return same;
    }

    private static PriceLevel[] Sort(IReadOnlyList<Bid> bids, IReadOnlyList<int>? zoneOfBus)
    {
        List<(int Bus, double Price, int Bid, int Step)> steps = new(bids.Count);
        for (int index = 0; index < bids.Count; index++)
        {
            for (int step = 0; step < bids[index].StepCount; step++)
            {
                steps.Add((zoneOfBus?[bids[index].Bus] ?? bids[index].Bus, bids[index].PriceOf(step), index, step));
            }
        }

        steps.Sort();
        List<PriceLevel> levels = [];
        for (int first = 0, end = 1; first < steps.Count; end++)
        {
            if (end == steps.Count || steps[end].Bus != steps[first].Bus || steps[end].Price != steps[first].Price)
            {
                var level = new BidStep[end - first];
                for (int at = 0; at < level.Length; at++)
                {
                    level[at] = new(steps[first + at].Bid, steps[first + at].Step);
                }

                levels.Add(new(steps[first].Price, level));
                first = end;
            }
        }

        return [.. levels];
    }
}
