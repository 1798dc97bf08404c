using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers.Lines;

/// <summary>
/// The rule of <see cref="RedispatchTies"/> where the lines do not allow plain proportion: the preferred remedies first,
/// then the smallest share as high as it can be, then the next smallest, and so on.
/// </summary>
internal sealed class EvenMoves(LineSimplex simplex)
{
    private const int MostTries = 200;

    private readonly List<int> _rising = [];
    private double[] _weights = [];

    /// <summary>Moves the simplex from an optimum to the shared one. Returns false if rounding got in the way.</summary>
    /// <param name="limits">By offer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryShare(BalancingOffer[] offers, double[] limits, List<int> marginal)
    {
        var moves = simplex.Offers;
        simplex.KeepOptimal();
        foreach (int index in marginal)
        {
            moves[index].Price = offers[index].Direction * (1.0 + (int)offers[index].Remedy);
        }

        if (simplex.Solve() != LineOutcome.Optimal)
        {
            return false;
        }

        simplex.KeepOptimal();
        _rising.Clear();
        foreach (int index in marginal)
        {
            // From here on any prices would do, and unequal ones keep the steps from going round in circles.
            moves[index].Price = offers[index].Direction * (1 + index * 0.618033988749895 % 1);
            if (moves[index].Lower < moves[index].Upper && double.IsFinite(limits[index]))
            {
                _rising.Add(index);
            }
        }

        _weights = _weights.Length < offers.Length ? new double[offers.Length] : _weights;
        while (_rising.Count > 0)
        {
            if (!TryRaise(offers, limits))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Asks for full shares, and lowers them by what each proof of infeasibility shows to be too much. The offers in the
    /// last proof cannot rise further, and are settled.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRaise(BalancingOffer[] offers, double[] limits)
    {
        var moves = simplex.Offers;
        double level = 1, heaviest = 0;
        for (int tries = 0; tries < MostTries; tries++)
        {
            foreach (int index in _rising)
            {
                (offers[index].Direction > 0 ? ref moves[index].Lower : ref moves[index].Upper) = offers[index].Direction * level * limits[index];
            }

            if (simplex.Solve() is var outcome && outcome != LineOutcome.Infeasible)
            {
                Settle(1e-6 * heaviest);
                return outcome == LineOutcome.Optimal;
            }

            double total = heaviest = 0;
            foreach (int index in _rising)
            {
                total += _weights[index] = Math.Max(-offers[index].Direction * moves[index].Help, 0) * limits[index];
                heaviest = Math.Max(heaviest, _weights[index]);
            }

            if (level == 0 || total < BalancingOffer.Tolerance)
            {
                return false;
            }

            level = Math.Max(level - simplex.Gap / total, 0);
        }

        return false;
    }

    private void Settle(double leastWeight)
    {
        int kept = 0;
        for (int place = 0; place < _rising.Count; place++)
        {
            _rising[kept] = _rising[place];
            kept += _weights[_rising[place]] < leastWeight ? 1 : 0;
        }

        _rising.RemoveRange(kept, _rising.Count - kept);
    }
}
