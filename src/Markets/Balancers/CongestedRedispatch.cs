namespace Windfall.Markets.Balancers;

/// <summary>The redispatch of a known schedule as a linear program, for whatever <see cref="LineRedispatch"/> leaves in doubt.</summary>
internal sealed class CongestedRedispatch(PriceChoice choice = PriceChoice.NearestLastMove) : IDisposable
{
    private Kept? _kept;

    public void Load(MarketHour market, ReadOnlySpan<BalancingOffer> offers)
    {
        if (_kept is null || !_kept.Model.TryLoad(market, offers))
        {
            Dispose();
            var program = new LinearProgram();
            var model = new RedispatchModel(program, market, offers);
            _kept = new(program, model, new(program, model), new(market.Grid, choice));
        }

        _kept.Ties.Load(market);
    }

    /// <param name="injections">By bus: scheduled energy sold less bought, plus imbalance.</param>
    /// <returns>False if no moves make the lines hold.</returns>
    public bool TryBalance(ReadOnlySpan<double> actual, ReadOnlySpan<double> injections, double[] dayAheadPrices, Balancing result)
    {
        var (program, model, ties, prices) = _kept ?? throw new InvalidOperationException("No hour is loaded.");
        model.Face(actual, injections);
        if (program.TryMaximize(model.Gain) is not { } optimum)
        {
            return false;
        }

        double[] limits = [.. model.Moves.Select(move => move.Upper)];
        model.Balance.Prices(optimum).CopyTo(result.Prices, 0);
        double[] moves = ties.Share(optimum, limits, result.Prices, actual, injections);
        BalancingOffer.Record(model.OfferSpan, moves, result);
        prices.Choose(program, model, optimum, limits, moves, dayAheadPrices, result.Prices);
        return true;
    }

    public void Dispose()
    {
        _kept?.Program.Dispose();
        _kept?.Prices.Dispose();
    }

    private sealed record Kept(LinearProgram Program, RedispatchModel Model, RedispatchTies Ties, NodalPrices Prices);
}
