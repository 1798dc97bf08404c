using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Balancers;

/// <summary>Redispatch through a network: each island's merit order if the lines can carry it, and otherwise the least cost within them.</summary>
internal sealed class NetworkBalancer : IBalancer
{
    private readonly Island[] _islands;
    private readonly int[] _islandOfBus;
    private readonly LineRedispatch? _lines;
    private readonly CongestedRedispatch _congested = new();
    private readonly double[] _scheduled;
    private readonly double[] _injections;
    private bool _congestedIsLoaded;

    public NetworkBalancer(Grid grid, bool freeBids, int[]? movers = null)
    {
        var factors = ShiftFactors.Of(grid);
        Book = new(freeBids, movers);
        _lines = factors is null ? null : new(factors);
        _islands = Array.ConvertAll(factors?.Islands ?? [], buses => new Island(buses));
        _islandOfBus = factors?.IslandOfBus ?? [];
        _scheduled = new double[grid.Buses.Count];
        _injections = new double[grid.Buses.Count];
    }

    public BalancingBook Book { get; }

    /// <summary>How many realisations went to the general linear program.</summary>
    public int GeneralSolves { get; private set; }

    public void Balance(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result, ReadOnlySpan<double> unserved = default)
    {
        if (Book.Load(market, clearing, unserved))
        {
            Load(market, clearing);
        }

        if (_lines is not null && TryMeritOrder(market, clearing, actual, result) && _lines.CanCarry(_injections))
        {
            return;
        }

        Book.Open(actual, _injections, result);
        AddSchedule();
        if (_lines?.TryBalance(actual, _injections, clearing.EnergyPrices, result) == true)
        {
            return;
        }

        if (!_congestedIsLoaded)
        {
            _congested.Load(market, Book.Offers);
            _congestedIsLoaded = true;
        }

        GeneralSolves++;
        if (!_congested.TryBalance(actual, _injections, clearing.EnergyPrices, result))
        {
            throw new ClearingException("the lines cannot carry the schedule, even with all reserve activated and all load shed");
        }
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

        if (clearing.Redispatch?.Dumped is { } dumped)
        {
            RowArithmetic.AddMultiple(_scheduled, dumped, -1);
        }

        if (_lines is null)
        {
            return;
        }

        _lines.Load(market, Book.Offers);
        foreach (var island in _islands)
        {
            island.Offers.Clear();
        }

        foreach (ref readonly var offer in Book.Offers)
        {
            _islands[_islandOfBus[offer.Bus]].Offers.Add(offer);
        }

        foreach (var island in _islands)
        {
            island.BalancingOrder.Load(CollectionsMarshal.AsSpan(island.Offers), market);
        }
    }

    /// <summary>Leaves the injections after its moves. It gives up on a dump, which it cannot place at a bus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMeritOrder(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result)
    {
        Book.Open(actual, _injections, result);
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
        var bids = market.Bids.Span();
        var (activated, curtailed, servedLate) = (result.Activated, result.Curtailed, result.ServedLate);
        for (int index = 0; index < activated.Length; index++)
        {
            if (activated[index] != 0 || curtailed[index] != 0 || servedLate[index] != 0)
            {
                var bid = bids[index];
                _injections[bid.Bus] += activated[index] + (bid.Sells ? -curtailed[index] : curtailed[index] - servedLate[index]);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
