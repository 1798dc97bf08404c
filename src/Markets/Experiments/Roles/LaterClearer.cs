namespace Windfall.Markets.Experiments.Roles;

/// <summary>Clears horizons in a market stage after the first, and says where it was if one fails.</summary>
internal sealed class LaterClearer(PreparedCase prepared, MarketStage stage, CancellationToken cancellation) : IDisposable
{
    private readonly HorizonClearer _clearer = stage.CreateClearer();

    public HorizonClearer Inner => _clearer;

    /// <param name="earlier">By period of one horizon: what the stage before left.</param>
    /// <param name="before">Where this stage left everybody. Null unless periods are linked.</param>
    /// <returns>By period. Where periods are linked, the last says where it leaves everybody.</returns>
    public Clearing[] Clear(int firstPeriod, (MarketHour Market, Clearing Clearing)[] earlier, CarriedState[]? before)
    {
        cancellation.ThrowIfCancellationRequested();
        using var interruption = new SolverInterruption(cancellation);
        var horizon = new Horizon(Array.ConvertAll(earlier, period => period.Market))
        {
            Earlier = Array.ConvertAll(earlier, period => period.Clearing),
            Before = before,
            FirstPeriod = firstPeriod,
            Cancellation = cancellation,
        };
        try
        {
            var clearings = _clearer.Clear(horizon);
            if (before is not null)
            {
                var after = new HorizonAccounts(horizon, clearings).After;
                clearings[^1] = clearings[^1] with { Linked = clearings[^1].Linked! with { After = after } };
            }

            return clearings;
        }
        catch (ClearingException failure)
        {
            throw prepared.Locate(failure, firstPeriod, count: earlier.Length);
        }
    }

    public void Dispose() => _clearer.Dispose();
}
