namespace Windfall.Client.Presentation;

/// <summary>What <c>clear</c> found, in a few sentences.</summary>
internal static class ClearFindings
{
    private const int MostStores = 2;

    public static IEnumerable<string> Of(IReadOnlyList<ClearPoint> points) => points is [ClearPoint only] ? [.. OfMarket(only), .. OfDays(only)] : OfSweep(points);

    /// <summary>With start and no-load costs, which belong to no single period.</summary>
    public static double Welfare(this ClearPoint point) => point.Days?.Sum(day => day.Welfare) ?? point.Hours.Sum(hour => hour.Welfare);

    public static double Cost(this ClearPoint point) => point.Days?.Sum(day => day.Cost) ?? point.Hours.Sum(hour => hour.EnergyCost + hour.ReserveCost);

    /// <summary>At the offers.</summary>
    public static double RedispatchCost(this ClearPoint point) => point.Hours.Sum(hour => hour.Redispatch?.Cost ?? 0);

    public static double RedispatchPaid(this ClearPoint point) => point.Hours.Sum(hour => hour.Redispatch?.Paid ?? 0);

    /// <summary>Or a market that ignores lines would look the best.</summary>
    public static double WelfareAfterRedispatch(this ClearPoint point) => point.Welfare() - point.RedispatchCost();

    public static bool IsRedispatched(this ClearPoint point) => point.Hours.Any(hour => hour.Redispatch?.Prices is not null);

    public static double MakeWhole(this ClearPoint point) => point.Hours.Sum(hour => hour.Schedule.Values.Sum(entry => entry.MakeWhole ?? 0));

    public static double LostOpportunity(this ClearPoint point) => point.Days?.Sum(day => day.TotalLostOpportunity) ?? 0;

    public static double MegawattHours(this ClearPoint point, Func<ClearedHour, double> megawatts) => point.Hours.Sum(megawatts) * point.PeriodHours();

    private static IEnumerable<string> OfMarket(ClearPoint point)
    {
        double[] prices = [.. point.Hours.SelectMany(hour => hour.Prices.Energy.Values)];
        string price = string.Join(" to ", ((string[])[Amount.Text(prices.Min()), Amount.Text(prices.Max())]).Distinct());
        Amount wind = new(point.MegawattHours(hour => hour.Totals.Wind)), reserve = new(point.Hours.Sum(hour => hour.ReserveCost));
        yield return $"{Amount.Text(point.MegawattHours(hour => hour.Totals.Demand))} MWh clear at {price} per MWh{(wind.IsZero ? "" : $", {wind} of them from wind")}. "
            + $"The accepted offers cost {Amount.Text(point.Cost())}{(reserve.IsZero ? "" : $", of which reserve {reserve}")}.";

        if (new Amount(point.MegawattHours(hour => hour.Totals.Unserved)) is { IsZero: false } unserved)
        {
            yield return $"{unserved} MWh of inelastic demand are not served.";
        }

        if (new Amount(point.MegawattHours(hour => hour.Redispatch?.Volume ?? 0)) is { IsZero: false } moved)
        {
            yield return $"The schedule overloads lines, so redispatch moves {moved} MWh. "
                + $"At their offers the moves cost {Amount.Text(point.RedispatchCost())}, and the operators pay {Amount.Text(point.RedispatchPaid())}.";
        }

        if (point.Hours.Count(hour => hour.Mitigated is [_, ..]) is > 0 and int periods)
        {
            var units = point.Hours.SelectMany(hour => hour.Mitigated ?? []).Distinct().Order(Names.Order);
            string share = $"{periods} of {Words.Count(point.Hours.Count, "period")}";
            yield return $"Mitigation cuts offers in {share}: those of {Words.List(units)}.";
        }

        if (new Amount(point.MakeWhole()) is { IsZero: false } shortfall)
        {
            string[] ids = [.. point.Hours[0].Schedule.Keys.Where(id => !new Amount(point.Hours.Sum(hour => hour.Schedule[id].MakeWhole ?? 0)).IsZero).Order(Names.Order)];
            yield return $"At these prices it takes {shortfall} to make {Words.List(ids)} whole.";
        }
    }

    private static IEnumerable<string> OfDays(ClearPoint point)
    {
        if (point.Days is not { } days)
        {
            yield break;
        }

        foreach (string id in point.Hours[0].Schedule.Where(entry => entry.Value.Level is not null).Select(entry => entry.Key).Take(MostStores))
        {
            string Traded(int sign) => Amount.Text(point.MegawattHours(hour => Math.Max(0, sign * hour.Schedule[id].Energy)));
            yield return $"{id} buys {Traded(-1)} MWh and sells {Traded(1)}.";
        }

        int blocks = days.Sum(day => day.Accepted.Count);
        if (blocks > 0)
        {
            string[] wronged = [.. days.SelectMany(day => day.ParadoxicallyRejected).Distinct()];
            yield return $"Block orders accepted: {days.Sum(day => day.Accepted.Values.Count(ratio => ratio > 0))} of {blocks}."
                + (wronged.Length > 0 ? $" {Words.List(wronged)} would gain at these prices, and {(wronged.Length > 1 ? "are" : "is")} rejected all the same." : "");
        }

        if (new Amount(point.LostOpportunity()) is { IsZero: false } forgone)
        {
            yield return $"Lost opportunity is {forgone}: so much more could be earned at these prices by leaving the schedule.";
        }

        if (days.Any(day => !day.Optimal))
        {
            yield return $"The search stopped short in {Words.Count(days.Count(day => !day.Optimal), "horizon")}, with a gap of up to {Amount.Text(100 * days.Max(day => day.Gap))} % of offer costs.";
        }
    }

    private static IEnumerable<string> OfSweep(IReadOnlyList<ClearPoint> points)
    {
        SweepLayout sweep = new(points);

        // A search over whole numbers proves its schedule only to within its gap.
        double Slack(int point) => points[point].Days?.Sum(day => day.Gap * Math.Abs(day.Cost)) ?? 0;
        double[] welfare = [.. points.Select(WelfareAfterRedispatch)];
        string ranked = points.Any(IsRedispatched) ? "Welfare after redispatch" : "Day-ahead welfare";
        var ranking = new Ranking(sweep, ranked, "", point => welfare[point], (one, other) =>
            welfare[one] - welfare[other] is var gap && Math.Abs(gap) <= Math.Max(Slack(one), Slack(other)) && !new Amount(gap).IsZero
                ? new(new(gap, Math.Max(Slack(one), Slack(other))))
                : new(new(gap)))
        {
            Shedding = new(point => new(points[point].MegawattHours(hour => hour.Totals.Unserved)), Period: ""),
        };
        yield return sweep.VariesCarbonPrice
            ? CarbonPrices.NotRanked
            : ranking.Sentence(withRunnerUp: true) + " Welfare is at bid prices, and leaves out imbalance.";

        (string Name, string Unit, Func<ClearPoint, double> Of)[] figures =
        [
            ("The mean energy price", " per MWh", point => point.Hours.Average(hour => hour.Prices.Energy.Values.Average())),
            ("Reserve cost", "", point => point.Hours.Sum(hour => hour.ReserveCost)),
            ("What redispatch is paid", "", RedispatchPaid),
            ("Make-whole", "", MakeWhole),
            ("Lost opportunity", "", LostOpportunity),
            ("Unserved demand", " MWh", point => point.MegawattHours(hour => hour.Totals.Unserved)),
        ];
        foreach (var (name, unit, of) in figures)
        {
            (int Index, double Item)[] values = [.. points.Select(point => Math.Round(of(point), 5)).Index()];
            var (least, most) = (values.MinBy(value => value.Item), values.MaxBy(value => value.Item));
            if (Amount.Text(least.Item) != Amount.Text(most.Item))
            {
                yield return $"{name} ranges from {Amount.Text(least.Item)} with {sweep.Label(least.Index)} to {Amount.Text(most.Item)}{unit} with {sweep.Label(most.Index)}.";
            }
        }
    }
}
