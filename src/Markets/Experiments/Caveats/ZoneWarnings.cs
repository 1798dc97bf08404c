namespace Windfall.Markets.Experiments.Caveats;

/// <summary>Finds keys of zones and redispatch that do nothing at any point of a sweep.</summary>
internal static class ZoneWarnings
{
    public static IEnumerable<string> Of(PreparedCase prepared, IReadOnlyList<PreparedCase> sweep)
    {
        var source = prepared.Source;
        if (source is { Market: { Grid: not MarketGrid.Nodal, Network: true }, HasNetwork: false })
        {
            yield return "market.grid is zonal, but the study has neither lines nor borders, so it clears on one node.";
        }

        if (source is { Borders.Count: > 0, Lines.Count: > 0, Market.Network: true } && !sweep.Any(ReadsBorders))
        {
            yield return "Beside lines, borders count only with market.grid: zonal, so they limit nothing here.";
        }

        if (source.Uses(Lever.RedispatchMarkup) && !sweep.Any(HasRedispatchMarket))
        {
            yield return "redispatch_markup does nothing without lines, a market.grid of zones and redispatch.rule: market.";
        }

        if (source.Conventional.Any(unit => source.Strategies.GetValueOrDefault(unit.Id)?.Kind == StrategySettings.Anticipate)
            && !sweep.Any(HasRedispatchMarket))
        {
            yield return "A conventional unit can anticipate only a redispatch market, so here it bids truthfully.";
        }
    }

    private static bool ReadsBorders(PreparedCase point) => point.Source is { Market.Grid: MarketGrid.Zonal } or { Lines.Count: 0 };

    private static bool HasRedispatchMarket(PreparedCase point) =>
        point.Source is { Redispatches: true, Redispatch.Rule: RedispatchRule.Market };
}
