using System.Runtime.InteropServices;

namespace Windfall.Markets.Balancers;

/// <summary>Redispatch through a network: each island's merit order if the lines can carry it, and otherwise a linear program.</summary>
internal sealed class NetworkBalancer : IBalancer
{
    private readonly BalancingBook _book;
    private readonly Island[] _islands;
    private readonly int[] _islandOfBus;
    private readonly ShiftFactors? _shiftFactors;
    private readonly CongestedRedispatch _congested = new();
    private readonly double[] _capacities;
    private readonly double[] _scheduled;
    private readonly double[] _injections;
    private bool _congestedIsLoaded;

    public NetworkBalancer(Grid grid, bool freeBids)
    {
        var islands = new SpanningForest(grid).Islands;
        _book = new(freeBids);
        _islands = [.. islands.Select(buses => new Island([.. buses]))];
        _islandOfBus = new int[grid.Buses.Count];
        foreach (var (index, island) in _islands.Index())
        {
            Array.ForEach(island.Buses, bus => _islandOfBus[bus] = index);
        }

        _shiftFactors = ShiftFactors.Of(grid, islands);
        _capacities = new double[grid.Branches.Count];
        _scheduled = new double[grid.Buses.Count];
        _injections = new double[grid.Buses.Count];
    }

    public void Balance(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result, ReadOnlySpan<double> unserved = default)
    {
        if (_book.Load(market, clearing, unserved))
        {
            Load(market, clearing);
        }

        if (_shiftFactors is not null && TryMeritOrder(market, clearing, actual, result) && _shiftFactors.CanCarry(_injections, _capacities))
        {
            return;
        }

        if (!_congestedIsLoaded)
        {
            _congested.Load(market, _book.Offers);
            _congestedIsLoaded = true;
        }

        _book.Open(actual, _injections, result);
        AddSchedule();
        _congested.Balance(actual, _injections, clearing.EnergyPrices, result);
    }

    public void Dispose() => _congested.Dispose();

    private void Load(MarketHour market, Clearing clearing)
    {
        _congestedIsLoaded = false;
        Array.Clear(_scheduled);
        for (int index = 0; index < market.Bids.Count; index++)
        {
            var bid = market.Bids[index];
            _scheduled[bid.Bus] += bid.Sign * clearing.Energy[index];
        }

        for (int branch = 0; branch < _capacities.Length; branch++)
        {
            _capacities[branch] = market.Grid.Branches[branch].Capacity;
        }

        foreach (var island in _islands)
        {
            island.Offers.Clear();
        }

        foreach (ref readonly var offer in _book.Offers)
        {
            _islands[_islandOfBus[offer.Bus]].Offers.Add(offer);
        }

        foreach (var island in _islands)
        {
            island.BalancingOrder.Load(CollectionsMarshal.AsSpan(island.Offers), market);
        }
    }

    /// <summary>Leaves the injections after its moves. It gives up on a dump, which it cannot place at a bus.</summary>
    private bool TryMeritOrder(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result)
    {
        _book.Open(actual, _injections, result);
        foreach (var island in _islands)
        {
            double imbalance = 0;
            foreach (int bus in island.Buses)
            {
                imbalance += _injections[bus];
            }

            if (!island.BalancingOrder.TryCover(imbalance, actual, result) || result.Dumped > 0)
            {
                return false;
            }

            double? price = island.BalancingOrder.PriceAt(imbalance);
            foreach (int bus in island.Buses)
            {
                result.Prices[bus] = price ?? clearing.EnergyPrices[bus];
            }
        }

        AddSchedule();
        for (int index = 0; index < result.Activated.Length; index++)
        {
            if (result.Activated[index] != 0 || result.Curtailed[index] != 0 || result.ServedLate[index] != 0)
            {
                var bid = market.Bids[index];
                _injections[bid.Bus] += result.Activated[index] + (bid.Sells ? -result.Curtailed[index] : result.Curtailed[index] - result.ServedLate[index]);
            }
        }

        return true;
    }

    private void AddSchedule()
    {
        for (int bus = 0; bus < _injections.Length; bus++)
        {
            _injections[bus] += _scheduled[bus];
        }
    }

    private sealed record Island(int[] Buses)
    {
        public List<BalancingOffer> Offers { get; } = [];

        public BalancingOrder BalancingOrder { get; } = new();
    }
}
