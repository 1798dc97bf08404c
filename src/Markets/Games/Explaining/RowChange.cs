namespace Windfall.Markets.Games.Explaining;

/// <summary>What changes from the first row of a table with breakdowns to its second. All are means over scenarios.</summary>
internal sealed class RowChange(PreparedCase prepared, PlayedTable played)
{
    private readonly Breakdown _before = played.BreakdownOf(0);
    private readonly Breakdown _after = played.BreakdownOf(1);
    private readonly Dictionary<int, int> _places = played.BrokenDown.Index().ToDictionary(member => member.Item, member => member.Index);

    private IEnumerable<int> Periods => Enumerable.Range(0, prepared.Periods);

    public Explanation Explain(int[] members)
    {
        double[][] gains =
            Array.ConvertAll(members, member => Periods.Select(period => Change(member, period, MemberFigure.Profit)).ToArray());
        var byMember = members.Select(prepared.NameOf).Zip(gains);
        var start = prepared.PeriodLength.TimeOf(prepared.Source.Simulation.SeriesStart, prepared.SeriesPeriod(0));
        return new()
        {
            BySource = BySource(members),
            ByMember = byMember.ToDictionary(member => member.First, member => Tidy(member.Second.Sum())),
            ByPeriod = [.. Periods.Select(period => Tidy(gains.Sum(own => own[period])))],
            ByMemberAndPeriod =
                byMember.ToDictionary(member => member.First, IReadOnlyList<double> (member) => [.. member.Second.Select(Tidy)]),
            Prices = Prices(),
            Binding = Binding(),
            Fills = Fills(),
            Redispatched = Redispatched(members),
            FirstHour = start?.TimeOfDay.TotalHours ?? prepared.SeriesPeriod(0) * prepared.PeriodLength.Hours % 24,
        };
    }

    public Dictionary<string, double> BySource(int[] members)
    {
        double[] sources = new double[Breakdown.PerMember];
        foreach (int member in members)
        {
            int first = _places[member] * Breakdown.PerMember;
            for (int source = 0; source < sources.Length; source++)
            {
                sources[source] += (_after.Sources[first + source] - _before.Sources[first + source]) / played.Scenarios;
            }

            double throughPrices = Periods.Sum(period => ThroughPrices(member, period));
            sources[(int)GainSource.Price] += throughPrices;
            sources[(int)GainSource.Volume] -= throughPrices;
        }

        return OutputKeys<GainSource>.All.Zip(sources.Select(Tidy)).ToDictionary();
    }

    public Dictionary<string, BeforeAndAfter> Prices()
    {
        double Mean(Breakdown row, int bus) => Tidy(row.Prices[bus] / played.Scenarios / prepared.Periods);
        return prepared.NetworkAt(0).Buses.Index()
            .ToDictionary(bus => bus.Item, bus => new BeforeAndAfter(Mean(_before, bus.Index), Mean(_after, bus.Index)));
    }

    public Dictionary<string, BeforeAndAfter> Binding()
    {
        double Count(Breakdown row, int line) => Tidy(Periods.Sum(period => ChanceFull(row, period, line)));
        return EverFull().ToDictionary(NameOf, line => new BeforeAndAfter(Count(_before, line), Count(_after, line)));
    }

    /// <summary>Null unless the market is one of zones.</summary>
    public RedispatchedEnergy? Redispatched(int[] members)
    {
        if (!prepared.Source.Redispatches)
        {
            return null;
        }

        (int Member, int Period)[] cells = [.. members.SelectMany(_ => Periods, (member, period) => (member, period))];
        BeforeAndAfter Total(MemberFigure figure)
        {
            var all = Array.ConvertAll(cells, cell => Of(cell.Member, cell.Period, figure));
            return new(Tidy(all.Sum(own => own.Before)), Tidy(all.Sum(own => own.After)));
        }

        return new(
            Total(MemberFigure.Sold),
            Total(MemberFigure.MovedUp),
            Total(MemberFigure.MovedDown),
            Tidy(cells.Sum(cell => SoldAndMovedDown(cell.Member, cell.Period))),
            Tidy(cells.Sum(cell => HeldBackAndMovedUp(cell.Member, cell.Period))));
    }

    public BeforeAndAfter Of(int member, int period, MemberFigure figure)
    {
        int place = _places[member] * PeriodBreakdown.PerMember + (int)figure;
        return new(_before.Periods[period].Members[place] / played.Scenarios, _after.Periods[period].Members[place] / played.Scenarios);
    }

    private static double Tidy(double value) => Math.Round(value, 6) + 0.0;

    private Dictionary<string, IReadOnlyList<int>> Fills()
    {
        bool IsFilled(int period, int line) => ChanceFull(_after, period, line) - ChanceFull(_before, period, line) > 0.5;
        return EverFull()
            .Select(line => (Name: NameOf(line), Periods: Periods.Where(period => IsFilled(period, line)).ToArray()))
            .Where(line => line.Periods.Length > 0)
            .ToDictionary(line => line.Name, IReadOnlyList<int> (line) => line.Periods);
    }

    private double SoldAndMovedDown(int member, int period)
    {
        double undone = Math.Min(Change(member, period, MemberFigure.Sold), Change(member, period, MemberFigure.MovedDown));
        return undone > Delivery.Noise && PriceOfMoves(member, period) < Of(member, period, MemberFigure.Price).After - Delivery.Noise
            ? undone
            : 0;
    }

    private double HeldBackAndMovedUp(int member, int period)
    {
        double undone = Math.Min(-Change(member, period, MemberFigure.Sold), Change(member, period, MemberFigure.MovedUp));
        return undone > Delivery.Noise && PriceOfMoves(member, period) > Of(member, period, MemberFigure.Price).Before + Delivery.Noise
            ? undone
            : 0;
    }

    /// <summary>After the change: what it gets for a MWh up, or pays for a MWh down.</summary>
    private double PriceOfMoves(int member, int period) => Of(member, period, MemberFigure.PaidForMoves).After
        / (Of(member, period, MemberFigure.MovedUp).After - Of(member, period, MemberFigure.MovedDown).After);

    /// <summary>Under pay-as-bid a seller's price is its own offer, so what counts is how its margin on a MWh changes.</summary>
    private double ThroughPrices(int member, int period)
    {
        var sold = Of(member, period, MemberFigure.Sold);
        if (prepared.Source.Market.Payment == PaymentRule.Uniform || sold.After <= Delivery.Noise)
        {
            return Change(member, period, MemberFigure.Price) * sold.After;
        }

        var margin = Of(member, period, MemberFigure.Margin);
        return margin.After - (sold.Before > Delivery.Noise ? margin.Before * sold.After / sold.Before : 0);
    }

    private double Change(int member, int period, MemberFigure figure)
    {
        var (before, after) = Of(member, period, figure);
        return after - before;
    }

    private IEnumerable<int> EverFull() =>
        _before.Periods.Values.Concat(_after.Periods.Values).SelectMany(period => period.Full.Keys).Distinct().Order();

    private double ChanceFull(Breakdown row, int period, int line) => row.Periods[period].Full.GetValueOrDefault(line) / played.Scenarios;

    private string NameOf(int line) => prepared.NetworkAt(0).Branches[line].Id;
}
