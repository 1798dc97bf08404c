namespace Windfall.Markets.Formulations.Redispatching;

/// <summary>
/// One outcome's redispatch within the network: a move for each offer and a dump at each bus. Whoever builds it limits
/// the moves, by bounds where the schedule is known and by rows where it is still being chosen.
/// </summary>
internal sealed class RedispatchModel
{
    private readonly BalancingOffer[] _offers;
    private readonly Variable[] _moves;

    /// <param name="others">By bus: whatever else enters its balance.</param>
    public RedispatchModel(LinearProgram program, MarketHour market, ReadOnlySpan<BalancingOffer> offers, IReadOnlyList<Linear>? others = null)
    {
        _offers = [.. offers, .. market.Grid.Buses.Select((_, bus) => BalancingOffer.DumpAt(bus, market))];
        _moves = [.. _offers.Select(_ => program.AddVariable())];
        LinearExpression[] injections = [.. market.Grid.Buses.Select((_, bus) => new LinearExpression().Add(others?[bus]))];
        foreach (var (offer, move) in _offers.Zip(_moves))
        {
            injections[offer.Bus].Add(move, offer.Direction);
            Gain.Set(move, -offer.Direction * offer.Price);
        }

        Network = new(program, market.Grid);
        Balance = new(program, injections, Network);
    }

    /// <summary>Those given, then the dumps.</summary>
    public IReadOnlyList<BalancingOffer> Offers => _offers;

    /// <inheritdoc cref="Offers"/>
    public ReadOnlySpan<BalancingOffer> OfferSpan => _offers;

    /// <summary>By offer: MW moved.</summary>
    public IReadOnlyList<Variable> Moves => _moves;

    /// <summary>Minus the cost of the moves. The balancing cost also has wind's price × (actual − scheduled).</summary>
    public LinearExpression Gain { get; } = new();

    public DcNetwork Network { get; }

    public NodalBalance Balance { get; }

    /// <summary>Takes over another period's prices, sizes and capacities, if it has the same offers otherwise.</summary>
    public bool TryLoad(MarketHour market, ReadOnlySpan<BalancingOffer> offers)
    {
        if (offers.Length + market.Grid.Buses.Count != _offers.Length || !Network.TryLoad(market.Grid))
        {
            return false;
        }

        for (int index = 0; index < _offers.Length; index++)
        {
            var offer = index < offers.Length ? offers[index] : BalancingOffer.DumpAt(index - offers.Length, market);
            if (offer.Bus != _offers[index].Bus || offer.Direction != _offers[index].Direction)
            {
                return false;
            }

            _offers[index] = offer;
            Gain.Set(_moves[index], -offer.Direction * offer.Price);
        }

        return true;
    }

    /// <summary>For a known schedule: limits each move, and makes the moves and flows absorb each bus's injection.</summary>
    /// <param name="injections">By bus: scheduled energy sold less bought, plus imbalance.</param>
    public void Face(ReadOnlySpan<double> actual, ReadOnlySpan<double> injections)
    {
        for (int index = 0; index < _offers.Length; index++)
        {
            _moves[index].SetBounds(0, _offers[index].LimitAt(actual));
        }

        for (int bus = 0; bus < injections.Length; bus++)
        {
            Balance.Rows[bus].Fix(-injections[bus]);
        }
    }
}
