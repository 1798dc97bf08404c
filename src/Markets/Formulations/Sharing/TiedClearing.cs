namespace Windfall.Markets.Formulations.Sharing;

/// <summary>
/// Reads a clearing from a solved model and applies the tie rule. Offers at one bus always share. Where an island has one
/// price, equal offers share across its buses too if the lines can carry that, so a slack grid clears like one node.
/// </summary>
internal sealed class TiedClearing(PeriodModel model, TieRule rule) : IPiece, IDisposable
{
    private readonly Ties _byBus = new(rule);
    private readonly Ties _byIsland = new(rule, model.Network.IslandOfBus);
    private PowerFlow? _powerFlow;

    public Schedule ShareByBus(LpSolution solution, Movable? movable = null) => Share(_byBus, solution, movable);

    /// <param name="priced">The solution to take energy prices from.</param>
    /// <param name="byBus">What <see cref="ShareByBus"/> gave, if it has been asked.</param>
    public Clearing Read(LpSolution solution, LpSolution priced, Schedule? byBus = null, Movable? movable = null)
    {
        var (market, prices) = (model.Market, model.Balance.Prices(priced));
        if (market.Grid.Branches.Count > 0 && market.Grid.Branches.All(line => Math.Abs(prices[line.From] - prices[line.To]) <= LinearProgram.LeastPrice))
        {
            var shared = Share(_byIsland, solution, movable);
            if ((_powerFlow ??= new(market.Grid, model.Program.Engine == LpEngine.Highs ? LpEngine.Glop : model.Program.Engine)).FlowsOf(market, shared.Energy) is { } flows)
            {
                return shared.At(prices, flows);
            }
        }

        return (byBus ?? ShareByBus(solution, movable)).At(prices, model.Network.Read(solution));
    }

    public void Load()
    {
        // Ties are looked for when a solution is read.
    }

    public void Dispose() => _powerFlow?.Dispose();

    private Schedule Share(Ties ties, LpSolution solution, Movable? movable) =>
        movable is null ? ties.Share(model.Market.Bids, model.Offers.Read(solution)) : movable.Share(model.Offers.Read(solution), ties);
}
