namespace Windfall.Markets.Games;

/// <summary>Concentration and pivotal suppliers, from what each would truthfully offer.</summary>
internal static class MarketScreens
{
    public static Screens Of(PreparedCase prepared, Player[] players)
    {
        int periods = prepared.IsSteady ? 1 : prepared.Periods;
        double[] overall = new double[prepared.Holders];
        var residual = Array.ConvertAll(players, _ => new List<double>());
        for (int period = 0; period < periods; period++)
        {
            var (offered, inelastic) = (new double[prepared.Holders], 0.0);
            for (int participant = 0; participant < prepared.Participants.Count; participant++)
            {
                var bid = prepared.TrueBid(participant, period);
                double quantity = !bid.Sells ? 0 : prepared.Source.Market.PriceCap is { } cap ? PriceCap.Apply(bid, bid, cap).Quantity : bid.Quantity;
                offered[prepared.Participants.Count + prepared.OwnerOf(participant) ?? participant] += quantity;
                inelastic += bid.Inelastic ? bid.Quantity : 0;
            }

            RowArithmetic.AddMultiple(overall, offered, 1);
            double supply = offered.Sum();
            for (int seat = 0; inelastic > 0 && seat < players.Length; seat++)
            {
                residual[seat].Add((supply - offered[players[seat].Holder]) / inelastic);
            }
        }

        double total = overall.Sum();
        return new(
            total > 0 ? overall.Sum(own => 100 * own / total * (100 * own / total)) : 0,
            players.Zip(residual).Where(player => player.Second.Count > 0).ToDictionary(player => player.First.Id, player => player.Second.Min()),
            players.Zip(residual).ToDictionary(player => player.First.Id, player => player.Second.Count(index => index < 1 - 1e-12) / (double)periods));
    }
}
