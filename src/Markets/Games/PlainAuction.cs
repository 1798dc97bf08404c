namespace Windfall.Markets.Games;

/// <summary>One period's bids as an auction of energy alone would take them, for reasoning about a market outside it.</summary>
internal static class PlainAuction
{
    /// <param name="ofStore">From a store's place and bid: what it offers, or as a negative number what it must buy.</param>
    public static MarketHour Of(TrialSetup trial, Declaration declare, int period, Func<int, Bid, double> ofStore)
    {
        var prepared = trial.Case;
        Bid Unlinked(int participant)
        {
            var bid = trial.Declared(participant, period, declare, prepared.Source.Market.PriceCap);
            var plain = bid with { Unit = null, Store = null, Block = null };
            return bid.Kind switch
            {
                ParticipantKind.Storage when ofStore(participant, bid) is < 0 and var bought =>
                    plain with { Kind = ParticipantKind.Demand, Quantity = -bought, Price = prepared.Source.Market.ValueOfLostLoad },
                ParticipantKind.Storage => plain with { Kind = ParticipantKind.Conventional, Quantity = ofStore(participant, bid) },
                ParticipantKind.Block => plain with { Kind = bid.Sells ? ParticipantKind.Conventional : ParticipantKind.Demand },
                _ => plain,
            };
        }

        return new()
        {
            Hour = prepared.SeriesPeriod(period),
            Bids = [.. Enumerable.Range(0, prepared.Participants.Count).Select(Unlinked)],
            Settings = prepared.Source.Market with { Pricing = PricingRule.Marginal },
            Grid = prepared.MarketGridAt(period),
            PeriodLength = prepared.PeriodLength,
        };
    }
}
