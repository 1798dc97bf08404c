namespace Windfall.Markets.Formulations.Linking;

/// <summary>
/// Reserve that was not bought has no place in a unit's ramps, so it must fit between the schedules of the periods beside it.
/// </summary>
internal static class RampRooms
{
    /// <summary>The kept periods of a cleared horizon, each with its room. After the last comes the lookahead, if there is one.</summary>
    public static Clearing[] AddTo(Horizon horizon, Clearing[] clearings)
    {
        var kept = new LinkedRoom(horizon, clearings[..horizon.Kept]);
        var limited = new Clearing[horizon.Kept];
        for (int period = 0; period < limited.Length; period++)
        {
            limited[period] = clearings[period] with { RampRoom = FromPeriodBefore(kept, period) };
            if (period + 1 < clearings.Length)
            {
                limited[period] = Before(horizon.Periods[period], limited[period], horizon.Periods[period + 1], clearings[period + 1]);
            }
        }

        return limited;
    }

    /// <summary>A clearing with the room that is left if this one follows it, in place of any that was expected to.</summary>
    public static Clearing Before(MarketHour market, Clearing clearing, MarketHour nextMarket, Clearing next)
    {
        var open = clearing.RampRoom!.FromPeriodBefore ?? clearing.RampRoom;
        double[] up = [.. open.Up];
        double[] down = [.. open.Down];
        double hours = market.PeriodLength.Hours;
        foreach (var (index, bid) in market.Bids.Index())
        {
            if (bid.Unit is not { } unit)
            {
                continue;
            }

            double rise = LinkedRoom.AboveMinimum(nextMarket, next, index) - LinkedRoom.AboveMinimum(market, clearing, index);
            var nextBid = nextMarket.Bids[index];
            bool stops = next.On?[index] == false && !nextBid.IsOut;
            double belowStopOutput = stops ? unit.StopOutput - clearing.Energy[index] : double.PositiveInfinity;
            up[index] = Math.Min(up[index], Math.Min(nextBid.MostFall(market.PeriodLength, bid.Headroom) + rise, belowStopOutput));
            down[index] = Math.Min(down[index], unit.RampUp * hours - rise);
        }

        return clearing with { RampRoom = new(up, down) { FromPeriodBefore = open } };
    }

    private static ReserveRoom FromPeriodBefore(LinkedRoom room, int period)
    {
        (double Up, double Down)[] byBid = [.. room.Horizon.Periods[period].Bids.Select((_, index) => room.Of(period, index))];
        return new(Array.ConvertAll(byBid, own => own.Up), Array.ConvertAll(byBid, own => own.Down));
    }
}
