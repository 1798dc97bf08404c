using static Windfall.Markets.Experiments.DayAhead;

namespace Windfall.Markets.Experiments;

/// <summary>What <c>clear</c> says of a horizon of linked periods.</summary>
internal static class ClearedDays
{
    /// <param name="kept">The clearings of its periods, without the lookahead.</param>
    public static ClearedDay Describe(PreparedCase prepared, Horizon horizon, Clearing[] kept)
    {
        // What the network could have earned depends on what the market saw of it.
        if (prepared.Source.Redispatches)
        {
            var view = new ZonalView(prepared);
            horizon = horizon.Select(view.Of);
            kept = Array.ConvertAll(kept, view.Of);
        }

        var (accounts, outcome, bids) = (new HorizonAccounts(horizon, kept), kept[0].Horizon ?? new HorizonOutcome(), horizon.Periods[0].Bids.Index());
        var lost = new LostOpportunity(horizon, kept, accounts);
        return new()
        {
            Welfare = Rounded(accounts.Welfare),
            Cost = Rounded(accounts.Cost),
            Gap = outcome.Gap,
            Optimal = outcome.IsOptimal,
            MakeWhole = bids.Where(bid => bid.Item is { Sells: true } or { Block: not null }).ToDictionary(bid => bid.Item.Id, bid => Rounded(accounts.MakeWhole(bid.Index).Sum())),
            Accepted = bids.Where(bid => bid.Item.Block is not null).ToDictionary(bid => bid.Item.Id, bid => Rounded(outcome.Ratios![bid.Index])),
            LostOpportunity = bids.ToDictionary(bid => bid.Item.Id, bid => Rounded(lost.ByBid[bid.Index])),
            TotalLostOpportunity = Rounded(lost.ByBid.Sum() + lost.Network),
            ParadoxicallyRejected = [.. bids.Where(bid => bid.Item.Block is not null && lost.IsParadoxicallyRejected(bid.Index)).Select(bid => bid.Item.Id)],
            Details = outcome.Details?.Invoke() ?? [],
        };
    }
}
