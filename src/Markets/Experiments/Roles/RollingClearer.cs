namespace Windfall.Markets.Experiments.Roles;

/// <summary>Clears a case's horizons with one clearer, and says where it was if one fails. Unless periods are linked, a horizon is one period.</summary>
internal sealed class RollingClearer(PreparedCase prepared, HorizonClearer clearer, CancellationToken cancellation) : IDisposable
{
    /// <summary>Hears the first period of each horizon, and the gap that its search has reached: NaN until there is a search.</summary>
    public Action<int, double>? Progress { get; init; }

    public static CarriedState[]? InitialStates(PreparedCase prepared) => prepared.IsLinked ? [.. prepared.Participants.Select(TrueBids.InitialState)] : null;

    /// <summary>Each horizon starts from the schedule that the one before it left.</summary>
    /// <param name="periods">From the start of a horizon.</param>
    /// <param name="marketAt">By the first period of a horizon, and a period of it or of its lookahead.</param>
    /// <returns>Each horizon as it was cleared, and the clearings of the periods that it keeps.</returns>
    public IEnumerable<(Horizon Horizon, Clearing[] Kept)> ClearAll(Interval periods, Func<int, int, MarketHour> marketAt, Func<int, Bid[]> trueBidsAt, CarriedState[]? before)
    {
        foreach (var kept in prepared.Horizons.In(periods))
        {
            var horizon = HorizonOf(kept, [.. Enumerable.Range(kept.First, prepared.WithLookahead(kept).Count).Select(period => marketAt(kept.First, period))], before);
            var clearings = Clear(horizon, kept.First, trueBidsAt, scenario: null);
            before = clearings[^1].Linked?.After;
            yield return (horizon.AsClearedIn(clearings), clearings);
        }
    }

    /// <param name="markets">Of the kept periods, and then of the lookahead.</param>
    public Horizon HorizonOf(Interval kept, MarketHour[] markets, CarriedState[]? before) => new(markets)
    {
        FirstPeriod = kept.First,
        LaterStarts = markets.Length == kept.Count ? [] : prepared.Horizons.LaterStarts(kept, markets.Length),
        Before = before,
        Lookahead = markets.Length - kept.Count,
        Cancellation = cancellation,
        Progress = Progress is null ? null : ProgressFrom(kept.First),
    };

    /// <returns>The clearings of the kept periods.</returns>
    public Clearing[] Clear(Horizon horizon, int firstPeriod, Func<int, Bid[]> trueBidsAt, int? scenario)
    {
        cancellation.ThrowIfCancellationRequested();
        using var interruption = new SolverInterruption(cancellation);
        Progress?.Invoke(firstPeriod, double.NaN);
        try
        {
            var clearings = clearer.Clear(horizon);
            if (!prepared.IsLinked)
            {
                return clearings;
            }

            var cleared = horizon.AsClearedIn(clearings);
            clearings = prepared.RampsLimitRealTime ? RampRooms.AddTo(cleared, clearings) : clearings;
            return WithAccounts(cleared, clearings, firstPeriod, trueBidsAt);
        }
        catch (ClearingException failure)
        {
            throw prepared.Locate(failure, firstPeriod, scenario, horizon.Periods.Length);
        }
    }

    public ColumnClearing? TryClear(MarketHour market, IReadOnlyList<VaryingFarm> farms, ColumnPool pool) =>
        clearer.TryClear(market, farms, pool);

    public void Dispose() => clearer.Dispose();

    private static Clearing[] WithAccounts(Horizon horizon, Clearing[] clearings, int firstPeriod, Func<int, Bid[]> trueBidsAt)
    {
        var declared = new HorizonAccounts(horizon, clearings);
        var truthful = horizon with { Periods = [.. horizon.Periods.Take(horizon.Kept).Select((market, offset) => market with { Bids = trueBidsAt(firstPeriod + offset) })], Lookahead = 0 };
        double[][] costs = new HorizonAccounts(truthful, clearings).CommitmentCosts, owed = [.. declared.After.Select((_, bid) => declared.MakeWhole(bid))];
        int perHour = horizon.PeriodLength.PerHour;
        return [.. costs.Select((own, period) => clearings[period] with
        {
            Linked = new LinkedAccounts(
                Array.ConvertAll(owed, byPeriod => byPeriod[period] * perHour), Array.ConvertAll(own, cost => cost * perHour), period == costs.Length - 1 ? declared.After : null),
        })];
    }

    private Action<double> ProgressFrom(int firstPeriod) => gap => Progress!(firstPeriod, gap);
}
