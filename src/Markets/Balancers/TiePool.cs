using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers;

/// <summary>The offers of a redispatch whose price is their bus's, and how they share if no line stands in the way.</summary>
internal sealed class TiePool
{
    private const double Tolerance = BalancingOffer.Tolerance;

    /// <summary>By price, then remedy.</summary>
    public List<int> Marginal { get; } = [];

    /// <summary>Lists the marginal offers. Returns whether any two have the same price.</summary>
    /// <param name="limits">By offer.</param>
    /// <param name="prices">By bus.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Find(ReadOnlySpan<BalancingOffer> offers, double[] limits, double[] prices)
    {
        Marginal.Clear();
        bool tied = false;
        for (int index = 0; index < offers.Length; index++)
        {
            ref readonly var offer = ref offers[index];
            if (Math.Abs(offer.Price - prices[offer.Bus]) < Tolerance && limits[index] > Tolerance)
            {
                int place = Marginal.Count;
                while (place > 0 && offers[Marginal[place - 1]] is var before && (before.Price == offer.Price ? before.Remedy > offer.Remedy : before.Price > offer.Price))
                {
                    place--;
                }

                tied |= (place > 0 && offers[Marginal[place - 1]].Price == offer.Price) || (place < Marginal.Count && offers[Marginal[place]].Price == offer.Price);
                Marginal.Insert(place, index);
            }
        }

        return tied;
    }

    /// <summary>Deals out each price's net move afresh. Returns whether that may have shifted power between buses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Pool(ReadOnlySpan<BalancingOffer> offers, double[] limits, double[] moves)
    {
        bool shifted = false;
        for (int start = 0, end = 0; start < Marginal.Count;)
        {
            var first = offers[Marginal[start]];
            double net = 0;
            for (; end < Marginal.Count && offers[Marginal[end]].Price == first.Price; end++)
            {
                net += offers[Marginal[end]].Direction * moves[Marginal[end]];
                shifted |= offers[Marginal[end]].Bus != first.Bus;
            }

            for (int rungEnd = start; start < end;)
            {
                var rung = offers[Marginal[start]];
                double size = 0;
                for (; rungEnd < end && offers[Marginal[rungEnd]].Remedy == rung.Remedy; rungEnd++)
                {
                    size += limits[Marginal[rungEnd]];
                }

                double taken = Math.Clamp(rung.Direction * net, 0, size), each = taken / (rungEnd - start);
                net -= rung.Direction * taken;
                for (; start < rungEnd; start++)
                {
                    moves[Marginal[start]] = double.IsFinite(size) ? taken / size * limits[Marginal[start]] : each;
                }
            }
        }

        return shifted;
    }
}
