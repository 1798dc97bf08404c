using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Balancers;

/// <summary>What a clearing leaves to the TSO: its participants' offers, and the positions that a realisation is measured against.</summary>
internal sealed class BalancingBook(bool freeBids)
{
    private readonly List<BalancingOffer> _offers = [];
    private readonly List<Position> _positions = [];
    private MarketHour? _market;
    private Clearing? _clearing;

    /// <summary>Which offers there are, and their order, depends on the bids and on who is unserved. Some may be empty.</summary>
    public ReadOnlySpan<BalancingOffer> Offers => CollectionsMarshal.AsSpan(_offers);

    /// <summary>Reads the period, unless it is the one last read. Returns whether it did.</summary>
    public bool Load(MarketHour market, Clearing clearing, ReadOnlySpan<double> unserved = default)
    {
        if (ReferenceEquals(market, _market) && ReferenceEquals(clearing, _clearing))
        {
            return false;
        }

        (_market, _clearing) = (market, clearing);
        _offers.Clear();
        _positions.Clear();
        for (int index = 0; index < market.Bids.Count; index++)
        {
            var bid = market.Bids[index];
            double energy = clearing.Energy[index];
            var kind = KindFormulation.Of(bid);
            var room = kind.Room(market, clearing, index);
            double up = Deliverable(clearing.ReserveUp[index], bid.ReserveUp, room.Up, clearing.RampRoom?.Up[index]);
            double down = Deliverable(clearing.ReserveDown[index], bid.ReserveDown, room.Down, clearing.RampRoom?.Down[index]);
            kind.ListRemedies(_offers, market, index, up, down);
            if (!unserved.IsEmpty && unserved[index] > 0)
            {
                _offers.Add(new(index, bid.Bus, Remedy.ServeLate, market.Settings.ValueOfLostLoad, unserved[index]));
            }

            if (kind.Deviates)
            {
                _positions.Add(new(index, bid.Bus, bid.Sign, energy, bid.Sells ? bid.Price : 0));
            }
        }

        return true;
    }

    /// <summary>Starts a result with nothing moved, and gives the imbalance by bus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(ReadOnlySpan<double> actual, Span<double> imbalances, Balancing result)
    {
        result.Clear();
        imbalances.Clear();
        double windCost = 0;
        foreach (ref readonly var position in CollectionsMarshal.AsSpan(_positions))
        {
            double excess = actual[position.Bid] - position.Scheduled;
            imbalances[position.Bus] += position.Sign * excess;
            windCost += position.Price * excess;
        }

        result.Cost = windCost;
    }

    /// <summary>Reserve that was bought needs no room in the ramps.</summary>
    private double Deliverable(double held, double offered, double room, double? rampRoom)
    {
        double withinRamps = Math.Max(held, rampRoom ?? double.PositiveInfinity);
        double admitted = freeBids ? Math.Min(offered, withinRamps) : held;
        return Math.Max(Math.Min(admitted, room), 0);
    }

    private readonly record struct Position(int Bid, int Bus, double Sign, double Scheduled, double Price);
}
