namespace Windfall.Markets.Stages.Intraday;

/// <summary>What the day ahead has settled of one period.</summary>
/// <param name="RoomOf">By bid: how far a unit's commitment and ramps let it go from its schedule. Null if nothing links the periods.</param>
internal sealed record Commitments(Clearing DayAhead, Func<int, (double Up, double Down)>? RoomOf);

/// <summary>
/// An auction of one period's energy, in which commitment, reserve, stores and blocks stay. It lies within the rules around it, so that no
/// duty to offer can undo those limits.
/// </summary>
/// <param name="commitments">Those of the period that is being cleared.</param>
internal sealed class HeldAuction(Func<Commitments> commitments) : HorizonClearer
{
    private readonly HorizonClearer _auction = Of(Auction.Design);

    protected override IDisposable Inner => _auction;

    public override Clearing[] Clear(Horizon horizon)
    {
        var market = horizon.Periods[0];
        var held = commitments();
        var clearing = _auction.Clear(Within(market, held));

        // A block that buys went in as a seller of less than nothing.
        double EnergyOf(Bid bid, int index) => Stays(bid) ? held.DayAhead.Energy[index] : clearing.Energy[index];
        return [clearing with { Energy = [.. market.Bids.Select(EnergyOf)] }];
    }

    /// <summary>Only for farms that hold no reserve, in periods that nothing links.</summary>
    public override ColumnClearing? TryClear(MarketHour market, IReadOnlyList<VaryingFarm> farms, ColumnPool pool)
    {
        var held = commitments();
        bool holdsReserve = farms.Any(farm => held.DayAhead.ReserveUp[farm.Index] + held.DayAhead.ReserveDown[farm.Index] > 0);
        return holdsReserve ? null : _auction.TryClear(Within(market, held), farms, pool);
    }

    private static bool Stays(Bid bid) => bid.Kind is ParticipantKind.Storage or ParticipantKind.Block;

    private static MarketHour Within(MarketHour market, Commitments held)
    {
        var offered = market.Bids.Span();
        var bids = new Bid[offered.Length];
        for (int index = 0; index < bids.Length; index++)
        {
            var bid = offered[index];
            bids[index] = Stays(bid) ? Fixed(bid, bid.Sign * held.DayAhead.Energy[index]) : bid.Sells ? Limited(bid, index, held) : bid;
        }

        return market with { Bids = bids };
    }

    private static Bid Fixed(Bid bid, double injection) => new()
    {
        Id = bid.Id,
        Kind = ParticipantKind.Conventional,
        Bus = bid.Bus,
        Price = bid.Price,
        Quantity = injection,
        MustRun = injection,
    };

    private static Bid Limited(Bid bid, int index, Commitments held)
    {
        var (energy, up, down) = (held.DayAhead.Energy[index], held.DayAhead.ReserveUp[index], held.DayAhead.ReserveDown[index]);
        if (bid.Unit is null && up == 0 && down == 0)
        {
            return bid;
        }

        double least = Math.Max(bid.LeastEnergy, bid.Minimum) + down;
        double lowest = least;
        double highest = bid.Quantity - up;
        if (bid.Unit is not null && held.RoomOf?.Invoke(index) is var (roomUp, roomDown))
        {
            highest = Math.Min(highest, energy + roomUp - up);
            lowest = Math.Max(lowest, Math.Min(energy - roomDown + down, bid.Capacity - up));
        }

        // A unit cannot withhold its way out of those limits. A farm that expects too little for its reserve offers all that it has.
        (lowest, highest) = held.DayAhead.On?[index] == false ? (0, 0)
            : bid.Kind == ParticipantKind.Wind ? (Math.Min(lowest, bid.Quantity), Math.Max(highest, Math.Min(lowest, bid.Quantity)))
            : (lowest, Math.Max(highest, lowest));
        return bid with { Unit = null, MustRun = lowest, Quantity = highest, Steps = StepsUpTo(bid, highest) };
    }

    /// <summary>MW that it must run beyond what it offers lie on its last step.</summary>
    private static PriceStep[]? StepsUpTo(Bid bid, double quantity)
    {
        var steps = bid.Steps?.Cheapest(quantity, price => price);
        steps?[^1] = steps[^1] with { Quantity = steps[^1].Quantity + Math.Max(quantity - bid.Quantity, 0) };
        return steps;
    }
}
