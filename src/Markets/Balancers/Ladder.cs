using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Balancers;

/// <summary>
/// The offers of one direction, best first, and how far they have been taken. A rung is the offers of one remedy at one
/// price, which share in proportion.
/// </summary>
internal sealed class Ladder(int direction)
{
    private readonly List<BalancingOffer> _listed = [];
    private int[] _order = [];
    private BalancingOffer[] _offers = [];
    private int _rungStart;
    private int _rungEnd;
    private double _rungSize;

    /// <summary>What is left on the current rung; 0 at the ladder's end.</summary>
    public double Room { get; private set; }

    public double NextPrice => Room > 0 ? _offers[_rungStart].Price : direction * double.PositiveInfinity;

    /// <summary>The price of the last MW taken; infinitely good if there was none.</summary>
    public double LastPrice { get; private set; }

    /// <summary>Takes its direction's offers, and a dump if that is one. It sorts only if the last order no longer holds.</summary>
    public void Load(ReadOnlySpan<BalancingOffer> offers, in BalancingOffer dump)
    {
        _listed.Clear();
        foreach (ref readonly var offer in offers)
        {
            List(offer);
        }

        List(dump);
        if (_order.Length != _listed.Count)
        {
            _order = [.. Enumerable.Range(0, _listed.Count)];
            _offers = new BalancingOffer[_listed.Count];
        }

        if (!IsSorted())
        {
            Array.Sort(_order, Compare);
        }

        for (int place = 0; place < _order.Length; place++)
        {
            _offers[place] = _listed[_order[place]];
        }
    }

    public void Start(ReadOnlySpan<double> actual)
    {
        _rungEnd = 0;
        LastPrice = direction * double.NegativeInfinity;
        Climb(actual);
    }

    /// <summary>Takes up to <see cref="Room"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(double amount, ReadOnlySpan<double> actual, Balancing result)
    {
        LastPrice = _offers[_rungStart].Price;
        for (int place = _rungStart; place < _rungEnd; place++)
        {
            ref readonly var offer = ref _offers[place];
            offer.Record(_rungEnd - _rungStart == 1 ? amount : amount / _rungSize * offer.LimitAt(actual), result);
        }

        Room -= amount;
        if (Room <= BalancingOffer.Tolerance)
        {
            Climb(actual);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Climb(ReadOnlySpan<double> actual)
    {
        while (_rungEnd < _offers.Length)
        {
            _rungStart = _rungEnd;
            _rungSize = 0;
            ref readonly var first = ref _offers[_rungStart];
            do
            {
                _rungSize += _offers[_rungEnd++].LimitAt(actual);
            }
            while (_rungEnd < _offers.Length && _offers[_rungEnd].Price == first.Price && _offers[_rungEnd].Remedy == first.Remedy);

            if (_rungSize > BalancingOffer.Tolerance)
            {
                Room = _rungSize;
                return;
            }
        }

        Room = 0;
    }

    private void List(in BalancingOffer offer)
    {
        if (offer.Direction == direction)
        {
            _listed.Add(offer);
        }
    }

    private bool IsSorted()
    {
        for (int place = 1; place < _order.Length; place++)
        {
            if (Compare(_order[place - 1], _order[place]) > 0)
            {
                return false;
            }
        }

        return true;
    }

    private int Compare(int left, int right)
    {
        var listed = CollectionsMarshal.AsSpan(_listed);
        int byPrice = direction * listed[left].Price.CompareTo(listed[right].Price);
        int byRemedy = listed[left].Remedy - listed[right].Remedy;
        return byPrice != 0 ? byPrice : byRemedy != 0 ? byRemedy : left - right;
    }
}
