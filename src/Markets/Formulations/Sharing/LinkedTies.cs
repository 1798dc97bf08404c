namespace Windfall.Markets.Formulations.Sharing;

/// <summary>
/// The tie rule over linked periods. Each period's own rule stands if it breaks no ramp. Otherwise, and where stores or blocks are
/// tied, a program over the tied offers alone settles the energy of the linked ones. The period's rule then shares all the rest.
/// </summary>
internal sealed class LinkedTies
{
    /// <summary>The most tied offers, times the variables that may move with them, for which shares are evened exactly.</summary>
    private const long MostExactWork = 2_000_000;

    private readonly MarketModel _model;
    private readonly Links _links;
    private readonly LpSolution _optimum;
    private readonly TieRule _rule;
    private readonly double[] _lower, _upper;
    private readonly List<Tie> _ties;
    private LpSolution? _evened;

    /// <param name="objective">What the solution's duals belong to, if known. Whatever has a price in it is part of no tie.</param>
    public LinkedTies(MarketModel model, Links links, LpSolution optimum, TieRule rule, Linear? objective = null)
    {
        (_model, _links, _optimum, _rule) = (model, links, optimum, rule);
        int size = model.Program.VariableBounds.Count + model.Program.RowBounds.Count;
        model.Program.CopyBounds(_lower = new double[size], _upper = new double[size]);
        var finder = new TieFinder(optimum, rule, objective is null ? null : model.Program.ReducedCosts(objective, optimum));
        _ties = [.. model.Periods.SelectMany((period, place) => finder.In(place, period.Offers.All, links.On(place, optimum))), .. finder.Among(links.Blocks)];
    }

    /// <param name="read">Applies one period's rule to a solution.</param>
    /// <returns>By period, with on/off states, levels and the horizon's outcome.</returns>
    public Clearing[] Read(Func<int, LpSolution, Movable, Clearing> read)
    {
        Clearing[] ReadAll(LpSolution solution, bool rampsStay)
        {
            var room = new LinkedRoom(_model.Horizon, _links.Complete([.. _model.Periods.Select(period => period.Offers.Read(solution).At([]))], solution));
            return _links.Complete([.. _model.Periods.Select((_, period) => read(period, solution, MovableIn(room, period, rampsStay)))], solution);
        }

        if (!_ties.Exists(tie => tie.IsBeyondPeriod) && ReadAll(_optimum, rampsStay: false) is var shared && KeepsRamps(shared))
        {
            return shared;
        }

        return ReadAll(_evened ??= Even(), rampsStay: true);
    }

    private static Movable MovableIn(LinkedRoom room, int period, bool rampsStay)
    {
        var (bids, solved, staying) = (room.Horizon.Periods[period].Bids.ToArray(), room.Clearings[period], new List<int>());
        for (int index = 0; index < bids.Length; index++)
        {
            var bid = bids[index];
            if (bid.IsLinked && (bid.Unit is not { } unit || solved.On?[index] == false || (rampsStay && double.IsFinite(Math.Min(unit.RampUp, unit.RampDown)))))
            {
                var (up, down) = room.Of(period, index);
                staying.Add(index);
                bids[index] = Movable.ReserveOnly(
                    bid, index, Math.Max(Math.Min(up, bid.ReserveUp), solved.ReserveUp[index]), Math.Max(Math.Min(down, bid.ReserveDown), solved.ReserveDown[index]));
            }
            else if (bid.Unit is { IsCommitted: true } && room.Ceiling(period, index) is var most)
            {
                bids[index] = bid with { MustRun = Math.Max(bid.MustRun, bid.Minimum), Quantity = most, Steps = bid.Steps?.Cheapest(most, price => price) };
            }
        }

        return new(bids, [.. staying]);
    }

    private bool KeepsRamps(Clearing[] clearings)
    {
        var room = new LinkedRoom(_model.Horizon, clearings);
        return _model.Periods[0].Offers.All.Where(offer => offer.Bid.Unit is not null)
            .All(unit => Enumerable.Range(0, clearings.Length).All(period => room.Holds(period, unit.Index)));
    }

    /// <summary>Each tie keeps its total, so welfare stays as it is.</summary>
    private LpSolution Even()
    {
        if (_ties.TrueForAll(tie => tie.IsEvenIn(_optimum)))
        {
            return _optimum;
        }

        var parties = _ties.SelectMany(tie => tie.Parties).ToList();
        List<Variable[]> reserves = [.. SwappableReserve()];
        var tied = parties.Select(party => party.Offer.Index).ToHashSet();
        List<Variable> own =
        [
            .. parties.Select(party => party.Stake.Amount),
            .. reserves.SelectMany(tie => tie),
            .. _links.Stores.Where(store => tied.Contains(store.Store.Index)).SelectMany(store => store.Levels.Concat(store.Sells)),
            .. _links.Blocks.SelectMany(block => block.Block.Offers.Select(offer => offer.Steps[0])),
        ];
        var periods = _ties.Where(tie => tie.SpansBuses)
            .SelectMany(tie => tie.Period is { } period ? [_model.Periods[period]] : _model.Periods).Distinct().ToList();
        bool IsLarge() => (long)parties.Count * (own.Count + periods.Sum(period => period.Network.Flows.Count)) > MostExactWork;

        // Then offers share across buses only where no line is full, as they do in a period that nothing links.
        if (IsLarge())
        {
            periods.RemoveAll(HasFullLine);
            var alone = AloneAtTheirBuses(flowing: periods);
            parties.RemoveAll(alone.Contains);
        }

        bool isStillLarge = IsLarge();
        var free = own.Concat(periods.SelectMany(period => period.Network.Flows));
        using var part = new Subprogram(_model.Program, _lower, _upper, _optimum, free, isStillLarge ? LpEngine.Highs : LpEngine.Glop);
        _ties.ForEach(tie => part.KeepTotal(Linear.Sum(tie.Parties.Select(party => party.Weight * party.Stake.Amount))));
        reserves.ForEach(tie => part.KeepTotal(Linear.Sum(tie)));
        var stakes = parties.Select(party => party.Stake with { Amount = part[party.Stake.Amount] });
        if (!isStillLarge)
        {
            return EvenShares.Raise(part.Program, stakes) is { } even ? part.Lift(even) : _optimum;
        }

        var banded = EvenShares.RaiseInBands(part.Program, stakes) is { } nearlyEven ? part.Lift(nearlyEven) : _optimum;
        return new Twins(_model, _links, banded).Averaged(tied);
    }

    /// <summary>Where flows stay, the only tied offer at a bus cannot move, and would only cost a solve to find that out.</summary>
    private HashSet<Party> AloneAtTheirBuses(List<PeriodModel> flowing) => _links.Blocks.Length > 0 ? [] :
    [
        .. from tie in _ties
           where !flowing.Contains(_model.Periods[tie.Period!.Value])
           from party in tie.Parties
           group party by (tie.Period, party.Offer.Bid.Bus) into together
           where together.Count() == 1
           select together.First(),
    ];

    private bool HasFullLine(PeriodModel period) => period.Network.Flows.Any(flow =>
        Math.Min(_optimum[flow] - _lower[flow.Index], _upper[flow.Index] - _optimum[flow]) <= Infeasibility.Visible);

    /// <summary>Equal reserve offers of those whose energy is tied, which they may pass to each other to make room. Ramps reach into the next period, and levels into all.</summary>
    private IEnumerable<Variable[]> SwappableReserve() =>
        from period in Enumerable.Range(0, _model.Periods.Length)
        let offers = _ties.SelectMany(tie => tie.Parties.Where(party => period - tie.Period is 0 or 1 || party.Offer.Charge is not null))
            .Select(party => _model.Periods[period].Offers[party.Offer.Index]).Distinct().ToList()
        from product in Enum.GetValues<ReserveProduct>()
        from tie in offers.GroupBy(
            offer => offer.Bid.Reserve(product) with { Limit = 0, ActivationPrice = _rule.ActivationMatters ? offer.Bid.Reserve(product).ActivationPrice : 0 },
            offer => product == ReserveProduct.ReserveUp ? offer.Up : offer.Down)
        let held = tie.OfType<Variable>().ToArray()
        where held.Length > 1
        select held;
}
