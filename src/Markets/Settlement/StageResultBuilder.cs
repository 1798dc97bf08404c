namespace Windfall.Markets.Settlement;

/// <summary>Turns a stage's clearings of a period, scenario by scenario, into columns.</summary>
/// <param name="varying">The participants whose bids differ between scenarios.</param>
internal sealed class StageResultBuilder(PreparedCase prepared, Bid[] trueBids, int[] varying, ColumnPool pool)
{
    private readonly Position[] _positions = new Position[trueBids.Length];
    private readonly Leeway[] _leeways = prepared.RealTime.Described.Length > 0 ? new Leeway[trueBids.Length] : [];
    private readonly List<(MarketHour Market, Clearing Clearing)> _clearings = [];
    private readonly List<string> _warnings = [];
    private List<double[]>? _flows;
    private Column[] _prices = [];
    private Column _reserveUpPrice, _reserveDownPrice, _reserveCost, _premium, _mitigated;
    private Column _redispatchVolume, _redispatchCost, _dumpingCost;
    private int _count;
    private bool _hasCharges;

    /// <summary>Whether a later stage needs each scenario's clearing. They are large.</summary>
    public bool KeepsEachClearing { get; init; }

    /// <summary>A period that is the same in every scenario.</summary>
    public static StageResult Of(PreparedCase prepared, Bid[] trueBids, MarketHour market, Clearing clearing)
    {
        var builder = new StageResultBuilder(prepared, trueBids, [], new());
        builder.Add(market, clearing);
        return builder.Build();
    }

    /// <summary>A consumer's position, given what it bid and what it got.</summary>
    public static Position OfConsumer(Bid trueBid, Bid declared, Column energy, Column price, ColumnPool pool)
    {
        // Having bid for nothing, it still consumes if the price is one that it would have paid.
        var share = declared.Quantity > 0 ? pool.Divide(energy, declared.Quantity) : pool.WhereNegative(pool.Subtract(declared.Price, price), 0, 1);
        var intended = declared.Quantity == trueBid.Quantity ? energy : pool.Multiply(share, trueBid.Quantity);
        var left = trueBid.Inelastic ? pool.Subtract(trueBid.Quantity, intended) : 0;
        return new() { Energy = energy, Share = share, Intended = intended, Unserved = pool.WhereNegative(pool.Subtract(Delivery.Noise, left), left, 0) };
    }

    public void Add(MarketHour offered, Clearing clearing)
    {
        var market = offered.AsClearedIn(clearing);
        int scenario = _count++;
        var accounts = new ClearingAccounts(market, clearing);
        if (scenario == 0 || KeepsEachClearing)
        {
            _clearings.Add((market, clearing));
        }

        _prices = scenario == 0 ? new Column[clearing.EnergyPrices.Length] : _prices;
        for (int bus = 0; bus < _prices.Length; bus++)
        {
            _prices[bus].Set(scenario, clearing.EnergyPrices[bus], pool);
        }

        if (clearing.Flows.Length > 0)
        {
            (_flows ??= []).Add(clearing.Flows);
        }

        AddPositions(scenario, accounts);
        foreach (int index in prepared.RealTime.Described)
        {
            _leeways[index].Set(scenario, trueBids[index], market.Bids[index], clearing, index, pool);
        }

        if (clearing.Redispatch is { } redispatch)
        {
            AddMoves(scenario, redispatch);
        }

        _reserveUpPrice.Set(scenario, clearing.ReserveUpPrice, pool);
        _reserveDownPrice.Set(scenario, clearing.ReserveDownPrice, pool);
        _reserveCost.Set(scenario, accounts.ReserveCost, pool);
        _premium.Set(scenario, clearing.Premium, pool);
        _mitigated.Set(scenario, clearing.Mitigated.Length > 0 ? 1 : 0, pool);
        for (int index = 0; index < clearing.Warnings.Count; index++)
        {
            if (!_warnings.Contains(clearing.Warnings[index]))
            {
                _warnings.Add(clearing.Warnings[index]);
            }
        }
    }

    public StageResult Build() => new()
    {
        Clearings = [.. _clearings],
        Positions = Positions(),
        Leeways = _leeways,
        Prices = _prices,
        Flows = _flows ?? (IReadOnlyList<double[]>)[],
        ReserveUpPrice = _reserveUpPrice,
        ReserveDownPrice = _reserveDownPrice,
        ReserveCost = _reserveCost,
        Premium = _premium,
        Mitigated = _mitigated,
        RedispatchVolume = _redispatchVolume,
        RedispatchCost = _redispatchCost,
        DumpingCost = _dumpingCost,
        Warnings = _warnings,
    };

    private void AddPositions(int scenario, ClearingAccounts accounts)
    {
        var (market, clearing) = accounts;
        var (positions, energy, up, down) = (_positions, clearing.Energy, clearing.ReserveUp, clearing.ReserveDown);
        for (int index = 0; index < positions.Length; index++)
        {
            positions[index].Energy.Set(scenario, energy[index], pool);
            positions[index].ReserveUp.Set(scenario, up[index], pool);
            positions[index].ReserveDown.Set(scenario, down[index], pool);
        }

        _hasCharges |= clearing.Charges is not null;
        for (int index = 0; _hasCharges && index < positions.Length; index++)
        {
            positions[index].Charges.Set(scenario, clearing.Charges?[index] ?? 0, pool);
        }

        for (int index = 0; prepared.Source.Settlement.MakeWhole && index < positions.Length; index++)
        {
            positions[index].MakeWhole.Set(scenario, clearing.Linked?.MakeWhole[index] ?? accounts.MakeWhole(index), pool);
        }

        for (int index = 0; clearing.Linked is not null && index < positions.Length; index++)
        {
            positions[index].CommitmentCost.Set(scenario, clearing.Linked.CommitmentCosts[index], pool);
        }

        if (market.Settings.Payment == PaymentRule.PayAsBid)
        {
            double rebate = accounts.Rebate;
            for (int index = 0; index < positions.Length; index++)
            {
                positions[index].PaidAsBid.Set(scenario, accounts.PaidAsBid(index, rebate), pool);
            }
        }

        foreach (int index in varying)
        {
            if (trueBids[index].Kind == ParticipantKind.Demand)
            {
                var consumer = OfConsumer(trueBids[index], market.Bids[index], energy[index], clearing.EnergyPrices[trueBids[index].Bus], pool);
                positions[index].Share.Set(scenario, consumer.Share.Constant, pool);
                positions[index].Intended.Set(scenario, consumer.Intended.Constant, pool);
                positions[index].Unserved.Set(scenario, consumer.Unserved.Constant, pool);
            }
        }
    }

    private void AddMoves(int scenario, Redispatch redispatch)
    {
        for (int index = 0; index < _positions.Length; index++)
        {
            _positions[index].Move.Set(scenario, redispatch.Moves[index], pool);
            _positions[index].PaidForMove.Set(scenario, redispatch.Paid[index], pool);
        }

        _redispatchVolume.Set(scenario, redispatch.Volume, pool);
        _redispatchCost.Set(scenario, redispatch.TotalPaid, pool);
        _dumpingCost.Set(scenario, redispatch.DumpingCost, pool);
    }

    /// <summary>A consumer whose bid is the same in every scenario has its share worked out for all of them at once.</summary>
    private Position[] Positions()
    {
        for (int index = 0; index < _positions.Length; index++)
        {
            if (trueBids[index] is { Kind: ParticipantKind.Demand } bid && !varying.Contains(index))
            {
                ref var position = ref _positions[index];
                var consumer = OfConsumer(bid, _clearings[0].Market.Bids[index], position.Energy, _prices[bid.Bus], pool);
                (position.Share, position.Intended, position.Unserved) = (consumer.Share, consumer.Intended, consumer.Unserved);
            }
        }

        return _positions;
    }
}
