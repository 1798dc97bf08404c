namespace Windfall.Markets.Settlement;

internal static class ColumnResults
{
    /// <summary>The result of an auction of energy on one node, cleared for a whole tile of an unlinked period.</summary>
    /// <param name="template">Of a clearing that is the same in every scenario. All but its energy and price stay.</param>
    /// <param name="market">With the bids of consumers as they were cleared.</param>
    public static StageResult Of(StageResult template, Bid[] trueBids, MarketHour market, ColumnClearing cleared, ColumnPool pool)
    {
        Position[] positions = [.. template.Positions];
        Leeway[] leeways = [.. template.Leeways];
        for (int index = 0; index < positions.Length; index++)
        {
            var truth = trueBids[index];
            var energy = cleared.Energy[index];
            positions[index] = truth.Kind == ParticipantKind.Demand
                ? StageResultBuilder.OfConsumer(truth, market.Bids[index], energy, cleared.Price, pool)
                : positions[index] with { Energy = energy };
            if (leeways.Length > 0 && truth.Kind == ParticipantKind.Conventional && !leeways[index].React.IsZero)
            {
                leeways[index].Up = pool.Subtract(truth.Quantity, energy);
                leeways[index].Down = pool.Subtract(energy, truth.LeastEnergy);
            }
        }

        return template with { Positions = positions, Leeways = leeways, Prices = [cleared.Price], Warnings = cleared.Warnings };
    }
}
