namespace Windfall.Markets.Formulations.Linking;

/// <summary>
/// In each period the units that are on must cover what the others leave of demand and up reserve. That is only a sum of the
/// model's own rows, but the solver cuts far deeper from the sum than from its parts.
/// </summary>
internal static class CapacityCovers
{
    public static IEnumerable<ImpliedRow> Of(PeriodModel[] periods, Commitment[] units)
    {
        for (int period = 0; units.Length > 0 && period < periods.Length; period++)
        {
            Row[] needs = [.. periods[period].Balance.Rows.Append(periods[period].Reserve?.Up.Row).OfType<Row>().Where(row => double.IsFinite(row.Lower))];
            var sum = new LinearExpression();
            Array.ForEach(needs, row => sum.Add(row.Sum));
            foreach (var (offer, on) in units.Select(unit => (unit.Unit[period], unit.On[period])))
            {
                sum.Add(on, Math.Max(offer.Bid.Quantity, offer.Bid.Minimum)).Add(offer.Energy, -1).Add(offer.Up, -1);
            }

            yield return new(sum, needs.Sum(row => row.Lower));
        }
    }
}
