namespace Windfall.Markets.Balancers;

/// <summary>The redispatch of a known schedule as a linear program, which is kept since mostly its bounds move.</summary>
internal sealed class CongestedRedispatch : IDisposable
{
    private Kept? _kept;

    public void Load(MarketHour market, ReadOnlySpan<BalancingOffer> offers)
    {
        if (_kept is null || !_kept.Model.TryLoad(market, offers))
        {
            Dispose();
            var program = new LinearProgram();
            var model = new RedispatchModel(program, market, offers);
            _kept = new(program, model, new(program, model), new(market.Grid));
        }

        _kept.Ties.Load(market);
    }

    /// <param name="injections">By bus: scheduled energy sold less bought, plus imbalance.</param>
    public void Balance(ReadOnlySpan<double> actual, ReadOnlySpan<double> injections, double[] dayAheadPrices, Balancing result)
    {
        var (program, model, ties, prices) = _kept ?? throw new InvalidOperationException("No hour is loaded.");
        model.Face(actual, injections);
        var optimum = program.TryMaximize(model.Gain)
            ?? throw new ClearingException("the lines cannot carry the schedule, even with all reserve activated and all load shed");
        var moves = ties.Share(optimum, actual, injections);
        for (int index = 0; index < moves.Length; index++)
        {
            if (moves[index] > BalancingOffer.Tolerance)
            {
                model.Offers[index].Record(moves[index], result);
            }
        }

        prices.Choose(program, model, optimum, moves, dayAheadPrices, result.Prices);
    }

    public void Dispose()
    {
        _kept?.Program.Dispose();
        _kept?.Prices.Dispose();
    }

    private sealed record Kept(LinearProgram Program, RedispatchModel Model, RedispatchTies Ties, NodalPrices Prices);
}
