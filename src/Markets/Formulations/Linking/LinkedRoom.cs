namespace Windfall.Markets.Formulations.Linking;

/// <summary>The reserve that a participant could hold beside a known schedule of energy, on/off states and levels.</summary>
internal readonly record struct LinkedRoom(Horizon Horizon, IReadOnlyList<Clearing> Clearings)
{
    /// <summary>MW by which a solver's rounding may miss a limit.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>The part of a unit's output that its ramps act on.</summary>
    public static double AboveMinimum(MarketHour market, Clearing clearing, int index) =>
        clearing.Energy[index] - (clearing.On?[index] == false ? 0 : market.Bids[index].Minimum);

    /// <summary>Negative where the energy alone breaks a limit.</summary>
    public (double Up, double Down) Of(int period, int index)
    {
        var (market, clearing) = (Horizon.Periods[period], Clearings[period]);
        var (bid, energy) = (market.Bids[index], clearing.Energy[index]);
        if (bid.Unit is not { } unit)
        {
            return bid.IsLinked ? KindFormulation.Of(bid).Room(market, clearing, index) : (bid.Quantity - energy, energy - bid.LeastEnergy);
        }

        var before = Horizon.Before![index];
        bool isOn = IsOn(period, index);
        var (up, down) = isOn ? (Ceiling(period, index) - energy, energy - Math.Max(bid.LeastEnergy, bid.Minimum)) : (-energy, energy);
        if ((period > 0 ? Above(period - 1, index) : before.AboveMinimum(bid)) is not { } earlier)
        {
            return (up, down);
        }

        double rise = Above(period, index) - earlier;
        double fall = bid.MostFall(Horizon.PeriodLength, period > 0 ? Horizon.Periods[period - 1].Bids[index].Headroom : before.HeadroomOf(bid));
        return (Math.Min(up, unit.RampUp * Horizon.PeriodLength.Hours - rise), Math.Min(down, fall + rise));
    }

    /// <summary>Whether a participant's energy and reserve keep within its limits.</summary>
    public bool Holds(int period, int index) =>
        Of(period, index) is var (up, down) && Clearings[period].ReserveUp[index] <= up + Tolerance && Clearings[period].ReserveDown[index] <= down + Tolerance;

    /// <summary>The most output and up reserve of a unit that is on, ramps apart.</summary>
    public double Ceiling(int period, int index)
    {
        var bid = Horizon.Periods[period].Bids[index];
        bool starts = period > 0 ? !IsOn(period - 1, index) : Horizon.Before![index].WasOn == false;
        bool stops = period + 1 < Clearings.Count && !IsOn(period + 1, index) && !Horizon.Periods[period + 1].Bids[index].IsOut;
        return bid.Unit is { IsCommitted: true } unit ? Math.Min(starts ? Math.Min(unit.StartOutput, bid.Quantity) : bid.Quantity, stops ? unit.StopOutput : bid.Quantity) : bid.Quantity;
    }

    private bool IsOn(int period, int index) => Clearings[period].On?[index] != false;

    private double Above(int period, int index) => AboveMinimum(Horizon.Periods[period], Clearings[period], index);
}
