namespace Windfall.Markets.Formulations.Sharing;

/// <summary>
/// The tie rule over linked periods. Each period's own rule stands if it breaks no ramp. Otherwise, and where stores or blocks
/// are tied, a program over the tied offers alone says how far the linked ones share, and the others share what is left.
/// </summary>
internal sealed class LinkedTies
{
    private readonly MarketModel _model;
    private readonly Links _links;
    private readonly LpSolution _optimum;
    private readonly double[] _lower, _upper;
    private readonly bool[]?[] _on;
    private readonly List<Tie> _ties;
    private LpSolution? _evened;

    /// <param name="withReserve">False if reserve has been shared already.</param>
    public LinkedTies(MarketModel model, Links links, LpSolution optimum, TieRule rule, bool withReserve = true)
    {
        (_model, _links, _optimum) = (model, links, optimum);
        int size = model.Program.VariableBounds.Count + model.Program.RowBounds.Count;
        model.Program.CopyBounds(_lower = new double[size], _upper = new double[size]);
        _on = [.. model.Periods.Select((_, period) => links.On(period, optimum))];
        var finder = new TieFinder(optimum, rule, withReserve);
        _ties = [.. model.Periods.SelectMany((period, place) => finder.In(place, period.Offers.All, _on[place])), .. finder.Among(links.Blocks)];
    }

    /// <param name="read">Applies one period's rule to a solution.</param>
    /// <returns>By period, with on/off states, levels and the horizon's outcome.</returns>
    public Clearing[] Read(Func<int, LpSolution, Movable, Clearing> read)
    {
        Clearing[] ReadAll(LpSolution solution, bool rampsStay) =>
            _links.Complete([.. _model.Periods.Select((_, period) => read(period, solution, MovableIn(period, rampsStay)))], solution);

        if (!_ties.Exists(tie => tie.IsBeyondPeriod) && ReadAll(_optimum, rampsStay: false) is var shared && KeepsRamps(shared))
        {
            return shared;
        }

        return ReadAll(_evened ??= Even(), rampsStay: true);
    }

    private bool KeepsRamps(Clearing[] clearings)
    {
        var room = new LinkedRoom(_model.Horizon, clearings);
        return _model.Periods[0].Offers.All.Where(offer => offer.Bid.Unit is not null)
            .All(unit => Enumerable.Range(0, clearings.Length).All(period => room.Holds(period, unit.Index)));
    }

    private Movable MovableIn(int period, bool rampsStay)
    {
        Bid[] bids = [.. _model.Periods[period].Market.Bids];
        List<int> staying = [];
        for (int index = 0; index < bids.Length; index++)
        {
            var bid = bids[index];
            if (bid.IsLinked && (bid.Unit is not { } unit || _on[period]?[index] == false || (rampsStay && double.IsFinite(Math.Min(unit.RampUp, unit.RampDown)))))
            {
                staying.Add(index);
                bids[index] = Within(bid, 0, 0) with { ReserveUp = 0, ReserveDown = 0 };
            }
            else if (bid.Unit is { IsCommitted: true })
            {
                bool starts = period > 0 ? !_on[period - 1]![index] : _model.Horizon.Before![index].WasOn == false;
                bids[index] = Within(bid, Math.Max(bid.MustRun, bid.Minimum), LinkedRoom.Ceiling(bid, starts, stops: period + 1 < _on.Length && !_on[period + 1]![index]));
            }
        }

        return new(bids, [.. staying]);
    }

    private static Bid Within(Bid bid, double least, double most) => bid with { MustRun = least, Quantity = most, Steps = bid.Steps?.Cheapest(most, price => price) };

    /// <summary>Each tie keeps its total, so welfare stays as it is.</summary>
    private LpSolution Even()
    {
        if (_ties.Count == 0)
        {
            return _optimum;
        }

        IEnumerable<Variable> free =
        [
            .. _ties.SelectMany(tie => tie.Parties.Select(party => party.Stake.Amount)),
            .. _ties.Where(tie => tie.SpansBuses).SelectMany(tie => tie.Period is { } period ? [_model.Periods[period]] : _model.Periods).Distinct().SelectMany(period => period.Network.Flows),
            .. _links.Stores.SelectMany(store => store.Levels.Concat(store.Sells)),
            .. _links.Blocks.SelectMany(block => block.Block.Offers.Select(offer => offer.Steps[0])),
        ];
        using var part = new Subprogram(_model.Program, _lower, _upper, _optimum, free);
        foreach (var tie in _ties)
        {
            part.Program.AddEqual(Linear.Sum(tie.Parties.Select(party => party.Weight * part[party.Stake.Amount])), tie.Parties.Sum(party => party.Weight * _optimum[party.Stake.Amount]));
        }

        var stakes = _ties.SelectMany(tie => tie.Parties).Select(party => party.Stake with { Amount = part[party.Stake.Amount] });
        return EvenShares.Raise(part.Program, stakes) is { } even ? part.Lift(even) : _optimum;
    }
}
