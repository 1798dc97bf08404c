namespace Windfall.Markets.Games;

/// <summary>One period's bids as an auction of energy alone would take them, for reasoning about a market outside it.</summary>
internal static class PlainAuction
{
    /// <summary>On the grid that the day-ahead market sees.</summary>
    /// <inheritdoc cref="PreparedCase.UnlinkedMarket"/>
    public static MarketHour Of(TrialSetup trial, Declaration declare, int period, Func<int, Bid, double> ofStore)
    {
        var prepared = trial.Case;
        var bids =
            prepared.Participants.Select((_, participant) => trial.Declared(participant, period, declare, prepared.Source.Market.PriceCap));
        var market = prepared.UnlinkedMarket(period, bids, ofStore);
        return prepared.Source.Redispatches ? new ZonalView(prepared).Of(market) : market;
    }
}
