namespace Windfall.Markets.Formulations.Linking;

/// <summary>The ramps of a unit that is not committed. Reserve uses the ramp of its direction.</summary>
internal sealed class Ramps(OwnPeriods unit)
{
    private readonly Row[] _rises = [.. unit.Offers.Select((offer, period) => unit.Program.AddRow(Change(unit, period) + offer.Up))];

    // Without reserve, one row has both limits.
    private readonly Row?[] _falls =
        [.. unit.Offers.Select((offer, period) => offer.Up is null && offer.Down is null ? null : unit.Program.AddRow(Change(unit, period) - offer.Down))];

    public void Load(CarriedState before)
    {
        for (int period = 0; period < unit.Count; period++)
        {
            var bid = unit[period].Bid;
            double? from = period == 0 ? before.Output : 0;
            double fall = bid.MostFall(unit.Period, period == 0 ? before.HeadroomOf(bid) : unit[period - 1].Bid.Headroom);
            double most = from + bid.Unit!.RampUp * unit.Period.Hours ?? double.PositiveInfinity;
            double least = from - fall ?? double.NegativeInfinity;
            _rises[period].SetBounds(_falls[period] is null ? least : double.NegativeInfinity, most);
            _falls[period]?.AtLeast(least);
        }
    }

    private static LinearExpression Change(OwnPeriods unit, int period) => unit[period].Energy - (period > 0 ? unit[period - 1].Energy : null);
}
