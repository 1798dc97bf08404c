namespace Windfall.Markets.Games;

/// <summary>Concentration and pivotal suppliers, from what each would truthfully offer.</summary>
internal static class MarketScreens
{
    public static Screens Of(PreparedCase prepared, Player[] players, CancellationToken cancellation)
    {
        Player[] producers = Array.FindAll(players, player => Produces(prepared, player));
        var indices = producers.ToDictionary(player => player.Id, _ => new List<double>());
        double[] offeredByFirm = new double[prepared.Holders];
        int periods = prepared.IsSteady ? 1 : prepared.Periods;
        for (int period = 0; period < periods; period++)
        {
            cancellation.ThrowIfCancellationRequested();
            Bid[] bids = TruthfulBids(prepared, period);
            foreach (var (participant, bid) in bids.Index())
            {
                offeredByFirm[prepared.FirmOf(participant)] += bid.Sells ? bid.Quantity : 0;
            }

            foreach (var (player, index) in ResidualSupplyIndices(prepared, period, bids, producers))
            {
                indices[player.Id].Add(index);
            }
        }

        return new(
            Herfindahl(offeredByFirm),
            indices.Where(player => player.Value.Count > 0).ToDictionary(player => player.Key, player => player.Value.Min()),
            indices.ToDictionary(player => player.Key, player => player.Value.Count(Deliverability.FallsShort) / (double)periods));
    }

    private static bool Produces(PreparedCase prepared, Player player) =>
        Array.Exists(prepared.MembersOf(player.Holder), member => !prepared.Participants[member].IsConsumer);

    private static Bid[] TruthfulBids(PreparedCase prepared, int period)
    {
        Bid[] bids = [.. prepared.Participants.Select((_, participant) => prepared.TrueBid(participant, period))];
        return prepared.Source.Market.PriceCap is { } cap ? Array.ConvertAll(bids, bid => PriceCap.WithoutLosses(bid, bid, cap)) : bids;
    }

    /// <summary>By player: the largest factor on all inelastic demand that the others could serve. None without such demand.</summary>
    private static IEnumerable<(Player Player, double Index)> ResidualSupplyIndices(
        PreparedCase prepared, int period, Bid[] bids, Player[] players)
    {
        var grid = prepared.NetworkAt(period);
        double[] demand = grid.ByBus(bids, index => bids[index].Inelastic ? bids[index].Quantity : 0);
        if (demand.Sum() <= 0)
        {
            yield break;
        }

        using var deliverability = new Deliverability(grid, demand);
        foreach (var player in players)
        {
            double OfOthers(int index) => bids[index].Sells && prepared.FirmOf(index) != player.Holder ? bids[index].Quantity : 0;
            yield return (player, deliverability.LargestFactor(grid.ByBus(bids, OfOthers)));
        }
    }

    private static double Herfindahl(double[] offered)
    {
        double total = offered.Sum();
        return total > 0 ? offered.Select(own => 100 * own / total).Sum(share => share * share) : 0;
    }
}
