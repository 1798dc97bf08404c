namespace Windfall.Markets.Experiments.Roles;

/// <summary>What one trial's period adds to the <see cref="Breakdown"/> of its row.</summary>
/// <param name="totals">Of this period alone.</param>
/// <param name="lane">The trial's, if the columns run across trials.</param>
internal sealed class BreakdownEntry(PeriodEntries entries, RunningTotals totals, int scenarios, int? lane)
{
    private readonly StageResult _dayAhead = entries.Schedule.DayAhead;
    private readonly StageResult _latest = entries.Schedule.Latest;

    /// <param name="periods">That it stands for.</param>
    /// <param name="weight">Of the trial, over all those periods.</param>
    public void AddTo(Breakdown breakdown, int[] members, Interval periods, double weight)
    {
        RowArithmetic.AddMultiple(breakdown.Prices, Array.ConvertAll(_dayAhead.Prices, Sum), weight);
        double[] byMember = new double[members.Length * PeriodBreakdown.PerMember];
        foreach (var (place, member) in members.Index())
        {
            double[] sources = SourcesOf(member);
            RowArithmetic.AddMultiple(breakdown.Sources.AsSpan(place * Breakdown.PerMember, sources.Length), sources, weight);
            var bid = entries.Schedule.TrueBids[member];
            var figures = byMember.AsSpan(place * PeriodBreakdown.PerMember);
            figures[(int)MemberFigure.Profit] = sources.Sum();
            figures[(int)MemberFigure.Sold] = bid.Sign * Amount(_dayAhead.Positions[member].Energy);
            figures[(int)MemberFigure.Price] = Sum(_dayAhead.Prices[bid.Bus]);
            figures[(int)MemberFigure.Margin] = sources[(int)GainSource.Volume];
            figures[(int)MemberFigure.MovedUp] = Amount(entries.Pool.Max(_latest.Positions[member].Move, 0));
            figures[(int)MemberFigure.MovedDown] = -Amount(entries.Pool.Min(_latest.Positions[member].Move, 0));
            figures[(int)MemberFigure.PaidForMoves] = Amount(_latest.Positions[member].PaidForMove);
        }

        (int Line, double Scenarios)[] full = [.. FullLines()];
        for (int period = periods.First; period < periods.End; period++)
        {
            var own = breakdown.At(period);
            RowArithmetic.AddMultiple(own.Members, byMember, weight / periods.Count);
            foreach (var (line, count) in full)
            {
                own.Full[line] = own.Full.GetValueOrDefault(line) + count * weight / periods.Count;
            }
        }
    }

    private double[] SourcesOf(int member)
    {
        var bid = entries.Schedule.TrueBids[member];
        var position = _dayAhead.Positions[member];
        double Cash(CashAccount account) => Sum(totals.Cash(member, account, entries.Pool));
        double CostOf(Column energy) => bid.Sign * Amount(entries.Pool.Map(energy, bid.AreaUpTo));

        var moved = _latest.Positions[member];
        double energyCost = CostOf(position.Energy) + Amount(position.CommitmentCost);
        var traded = entries.Case.Source.Intraday is null
            ? position.Energy
            : entries.Schedule.Stages[IntradayStage.Place].Positions[member].Energy;
        double costOfTrade = traded.Is(position.Energy) ? 0 : CostOf(traded) - CostOf(position.Energy);
        double costOfMoves = moved.Move.IsZero ? 0 : CostOf(moved.Energy) - CostOf(traded);
        double reserveCost = bid.ReserveUpPrice * Amount(position.ReserveUp) + bid.ReserveDownPrice * Amount(position.ReserveDown);
        double[] sources = new double[Breakdown.PerMember];
        sources[(int)GainSource.Volume] = Cash(CashAccount.Energy) - energyCost;
        sources[(int)GainSource.Reserve] = Cash(CashAccount.Reserve) - reserveCost;
        sources[(int)GainSource.Contracts] = Cash(CashAccount.Contracts);
        sources[(int)GainSource.Intraday] = Cash(CashAccount.Intraday) - costOfTrade;
        sources[(int)GainSource.Redispatch] = Cash(CashAccount.Redispatch) - costOfMoves;
        sources[(int)GainSource.MakeWhole] = Cash(CashAccount.MakeWhole);
        sources[(int)GainSource.Other] = Cash(CashAccount.Premium) + Cash(CashAccount.Charges);

        // Real time is paid and borne in all that is left.
        sources[(int)GainSource.Balancing] = Sum(totals.Profit(member, entries.Pool)) - sources.Sum();
        return sources;
    }

    private IEnumerable<(int Line, double Scenarios)> FullLines()
    {
        var lines = entries.Case.NetworkAt(entries.Schedule.Period).Branches;
        var flows = lane is int only && _latest.Flows.Count > 1 ? [_latest.Flows[only]] : _latest.Flows;
        return
            from ofScenario in flows
            from line in Enumerable.Range(0, ofScenario.Length)
            where LineRents.IsFull(lines[line], ofScenario[line])
            select (line, (double)scenarios / flows.Count);
    }

    private double Sum(Column column) => lane is int only ? column[only] : column.Total(scenarios);

    /// <summary>Money or MWh, from a rate.</summary>
    private double Amount(Column rate) => Sum(rate) * entries.Case.PeriodLength.Hours;
}
