namespace Windfall.Markets.Balancers;

/// <summary>The redispatch of a known schedule as a linear program, for whatever <see cref="LineRedispatch"/> leaves in doubt.</summary>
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
        double[] limits = [.. model.Moves.Select(move => move.Upper)];
        model.Balance.Prices(optimum).CopyTo(result.Prices, 0);
        double[] moves = ties.Share(optimum, limits, result.Prices, actual, injections);
        BalancingOffer.Record(model.OfferSpan, moves, result);
        prices.Choose(program, model, optimum, limits, moves, dayAheadPrices, result.Prices);
    }

    public void Dispose()
    {
        _kept?.Program.Dispose();
        _kept?.Prices.Dispose();
    }

    private sealed record Kept(LinearProgram Program, RedispatchModel Model, RedispatchTies Ties, NodalPrices Prices);
}
