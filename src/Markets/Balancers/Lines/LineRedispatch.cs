using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers.Lines;

/// <summary>What <see cref="CongestedRedispatch"/> finds, from the few lines that bind and without a general solver.</summary>
internal sealed class LineRedispatch
{
    private const double Tolerance = BalancingOffer.Tolerance;

    private readonly ShiftFactors _grid;
    private readonly PriceChoice _choice;
    private readonly LineSimplex _simplex;
    private readonly EvenMoves _evenMoves;
    private readonly TiePool _ties = new();
    private readonly BusRange[] _ranges;
    private readonly double[] _capacities, _flows, _injections;
    private NearestPrices? _nearest;
    private BalancingOffer[] _offers = [];
    private double[] _limits = [], _optimum = [], _moves = [];

    public LineRedispatch(ShiftFactors grid, PriceChoice choice = PriceChoice.NearestLastMove)
    {
        _choice = choice;
        (_grid, _simplex, _ranges) = (grid, new(grid, Tolerance / 10), new BusRange[grid.Buses]);
        _evenMoves = new(_simplex);
        (_capacities, _flows, _injections) = (new double[grid.Lines], new double[grid.Lines], new double[grid.Buses]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(MarketHour market, ReadOnlySpan<BalancingOffer> offers)
    {
        if (offers.Length + _grid.Buses is var count && count != _offers.Length)
        {
            (_offers, _limits, _optimum, _moves) = (new BalancingOffer[count], new double[count], new double[count], new double[count]);
        }

        offers.CopyTo(_offers);
        for (int bus = 0; bus < _grid.Buses; bus++)
        {
            _offers[offers.Length + bus] = BalancingOffer.DumpAt(bus, market);
        }

        for (int line = 0; line < _capacities.Length; line++)
        {
            _capacities[line] = market.Grid.Branches[line].Capacity;
        }
    }

    /// <param name="injections">By bus, in balance in each island. They are overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool CanCarry(double[] injections)
    {
        _grid.Flow(injections, _flows);
        for (int line = 0; line < _flows.Length; line++)
        {
            if (!(Math.Abs(_flows[line]) <= _capacities[line] + Tolerance))
            {
                return false;
            }
        }

        return true;
    }

    /// <param name="injections">By bus: scheduled energy sold less bought, plus imbalance.</param>
    /// <returns>False, with no move recorded, if there is no answer or any doubt of it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryBalance(ReadOnlySpan<double> actual, double[] injections, double[] dayAheadPrices, Balancing result)
    {
        Face(actual, injections);
        if (_simplex.Solve() != LineOutcome.Optimal)
        {
            return false;
        }

        bool unique = ReadOptimum() == _grid.Islands.Length;
        for (int bus = 0; bus < result.Prices.Length; bus++)
        {
            result.Prices[bus] = Schedule.Tidy(_simplex.Prices[bus]);
        }

        if (_ties.Find(_offers, _limits, result.Prices) && _ties.Pool(_offers, _limits, _moves) && !CanCarryMoves(injections))
        {
            if (!_evenMoves.TryShare(_offers, _limits, _ties.Marginal))
            {
                return false;
            }

            ReadOptimum();
        }

        if (!unique)
        {
            BusRange.Measure(_offers, _limits, _optimum, _moves, _choice, _ranges);
            if (!(_nearest ??= new(_grid)).TryChoose(_ranges, _simplex, _capacities, dayAheadPrices, result.Prices))
            {
                return false;
            }
        }

        BalancingOffer.Record(_offers, _moves, result);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Face(ReadOnlySpan<double> actual, double[] injections)
    {
        var (offers, limits) = (_offers, _limits);

        // Nothing can take away more than all that there is, so this bound never binds.
        double plenty = 1;
        foreach (double injection in injections)
        {
            plenty += Math.Abs(injection);
        }

        for (int index = 0; index < offers.Length; index++)
        {
            limits[index] = offers[index].LimitAt(actual);
            plenty += offers[index].Direction > 0 ? limits[index] : 0;
        }

        _simplex.Start(injections);
        for (int index = 0; index < offers.Length; index++)
        {
            ref readonly var offer = ref offers[index];
            double limit = limits[index] <= Tolerance ? 0 : limits[index] < plenty ? limits[index] : plenty;
            _simplex.Add(offer.Bus, offer.Price, offer.Direction > 0 ? 0 : -limit, offer.Direction > 0 ? limit : 0);
        }

        for (int line = 0; line < _capacities.Length; line++)
        {
            (_simplex.Lines[line].Lower, _simplex.Lines[line].Upper) = (-_capacities[line], _capacities[line]);
        }
    }

    /// <returns>The offers between their bounds, less the full lines. Prices are unique if that leaves one for each island.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadOptimum()
    {
        var moves = _simplex.Offers;
        int spare = 0;
        for (int index = 0; index < moves.Length; index++)
        {
            _moves[index] = _optimum[index] = Math.Abs(moves[index].Value);
            spare += moves[index].IsBasic && moves[index].IsInside(Tolerance) ? 1 : 0;
        }

        foreach (ref readonly var line in _simplex.Lines.AsSpan())
        {
            spare -= line.IsInside(Tolerance) ? 0 : 1;
        }

        return spare;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CanCarryMoves(double[] injections)
    {
        Array.Copy(injections, _injections, injections.Length);
        for (int index = 0; index < _offers.Length; index++)
        {
            _injections[_offers[index].Bus] += _offers[index].Direction * _moves[index];
        }

        return _grid.Balances(_injections, Tolerance) && CanCarry(_injections);
    }
}
