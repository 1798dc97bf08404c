using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers.Lines;

/// <summary>A heap of the offers that could close a gap, cheapest first. Few are ever taken, so they are not sorted.</summary>
internal sealed class Breakpoints
{
    private double[] _costs = [];
    private int[] _offers = [];
    private int _count;

    public void Clear(int most)
    {
        _count = 0;
        if (_costs.Length < most)
        {
            (_costs, _offers) = (new double[2 * most], new int[2 * most]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int offer, double cost) => (_costs[_count], _offers[_count++]) = (cost, offer);

    /// <summary>Call it between the last <see cref="Add"/> and the first <see cref="TryTake"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrange()
    {
        for (int place = _count / 2 - 1; place >= 0; place--)
        {
            Sink(place, _costs[place], _offers[place]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int offer)
    {
        offer = _offers[0];
        if (_count == 0)
        {
            return false;
        }

        _count--;
        Sink(0, _costs[_count], _offers[_count]);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sink(int place, double cost, int offer)
    {
        var (costs, offers, count) = (_costs, _offers, _count);
        for (int child = 2 * place + 1; child < count; place = child, child = 2 * place + 1)
        {
            child += child + 1 < count && costs[child + 1] < costs[child] ? 1 : 0;
            if (costs[child] >= cost)
            {
                break;
            }

            (costs[place], offers[place]) = (costs[child], offers[child]);
        }

        (costs[place], offers[place]) = (cost, offer);
    }
}
