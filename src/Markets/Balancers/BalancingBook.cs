using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Balancers;

/// <summary>What a clearing leaves to the TSO: its participants' offers, and the positions that a realisation is measured against.</summary>
/// <param name="movers">
/// The units and stores that may leave their schedules. A realisation then has three parts by bid: actuals, room up, and room down.
/// </param>
internal sealed class BalancingBook(bool freeBids, int[]? movers = null)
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
            bool moves = movers.Contains(index);

            // A tracked store's room follows from its real level.
            var room = moves && bid.Store is { } store
                ? (Up: bid.Quantity + store.ChargePower, Down: bid.Quantity + store.ChargePower)
                : kind.Room(market, clearing, index);
            var rampRoom = moves && bid.Store is not null ? null : clearing.RampRoom;
            double up = Deliverable(clearing.ReserveUp[index], bid.ReserveUp, room.Up, rampRoom?.Up[index]);
            double down = Deliverable(clearing.ReserveDown[index], bid.ReserveDown, room.Down, rampRoom?.Down[index]);
            int firstOffer = _offers.Count;
            kind.ListRemedies(_offers, market, index, up, down);
            if (moves)
            {
                LimitByRealRoom(firstOffer, market.Bids.Count);
                _positions.Add(new(index, bid.Bus, bid.Sign, energy, Price: 0));
            }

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

    /// <summary>The MW of up reserve that a redispatch has left.</summary>
    public double UpReserveLeft(ReadOnlySpan<double> actual, Balancing result)
    {
        double left = 0;
        foreach (ref readonly var offer in Offers)
        {
            left += offer.Remedy == Remedy.ActivateUp ? offer.LimitAt(actual) - Math.Max(result.Activated[offer.Bid], 0) : 0;
        }

        return left;
    }

    private void LimitByRealRoom(int firstOffer, int bids)
    {
        foreach (ref var offer in CollectionsMarshal.AsSpan(_offers)[firstOffer..])
        {
            offer = offer with { Behind = 0, LimitedBy = offer.Bid + (offer.Direction > 0 ? bids : 2 * bids) };
        }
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
