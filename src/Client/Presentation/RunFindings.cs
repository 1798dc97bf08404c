namespace Windfall.Client.Presentation;

/// <summary>What <c>run</c> found, in a few sentences. They give no level of welfare, most of which is the value of lost load.</summary>
internal static class RunFindings
{
    private const int MostLines = 3;
    private const int MostSellers = 4;

    public static IEnumerable<string> Of(Simulated<RunPoint> run) => run.Points.Count == 1 ? OfPoint(run) : OfSweep(run);

    private static IEnumerable<string> OfPoint(Simulated<RunPoint> run)
    {
        RunPoint point = run.Points[0];
        string lostLoad = run.Matters(Measure.LoadShed) ? ", lost load included" : "";
        yield return $"Consumers bear {point.Level(Measure.ConsumerCost)} {run.Period}{lostLoad}. "
            + $"On average energy clears at {point.Level(Measure.EnergyPrice)} per MWh, and imbalance settles at {point.Level(Measure.ImbalancePrice)}.";

        if (run.Matters(Measure.LoadShed))
        {
            yield return $"Load is shed in {point.Level(Measure.LossOfLoad)} % of hours, {point.Level(Measure.LoadShed)} MWh {run.Period}.";
        }

        if (run.Matters(Measure.Emissions))
        {
            string paid = run.Matters(Measure.CarbonCost) ? $", and pay {point.Level(Measure.CarbonCost)} for them" : "";
            yield return $"Units emit {point.Level(Measure.Emissions)} tonnes {run.Period}{paid}.";
        }

        if (run.Matters(Measure.Mitigated))
        {
            yield return $"Mitigation cuts offers in {point.Level(Measure.Mitigated)} % of hours.";
        }

        if (run.Matters(Measure.IntradayVolume))
        {
            yield return $"The intraday auction trades {point.Level(Measure.IntradayVolume)} MWh {run.Period}, "
                + $"and clears at {point.Level(Measure.IntradayPrice)} per MWh on average.";
        }

        if (run.Matters(Measure.ImbalanceBeforeReactions))
        {
            yield return $"Reactions take the system's imbalance from {point.Level(Measure.ImbalanceBeforeReactions)} "
                + $"to {point.Level(Measure.ImbalanceVolume)} MWh {run.Period}.";
        }

        if (run.Matters(Measure.RedispatchVolume))
        {
            yield return $"Redispatch moves {point.Level(Measure.RedispatchVolume)} MWh {run.Period}, "
                + $"for which the operators pay {point.Level(Measure.RedispatchCost)}.{MostOverloaded(point)}";
        }

        string[] costs = [.. ((Measure[])[Measure.ReserveCost, Measure.BalancingCost]).Where(run.Matters).Select(cost => $"{cost.Name} is {point.Level(cost)}")];
        if (costs.Length > 0)
        {
            yield return $"{Words.Capitalised(Words.List(costs))} {run.Period}.";
        }

        Amount Profit(string id) => point.Level(id, Measure.Profit)!;
        string[] sellers = [.. run.Sellers().OrderByDescending(id => Profit(id).Value)];
        if (sellers.Length > MostSellers)
        {
            yield return $"Profits range from {Profit(sellers[^1])} ({sellers[^1]}) to {Profit(sellers[0])} ({sellers[0]}) {run.Period}.";
        }
        else if (sellers.Length > 0)
        {
            yield return $"{Words.List(sellers.Select(id => $"{id} {(Profit(id).Value < 0 ? "loses" : "earns")} {Profit(id).Size}"))} {run.Period}.";
        }

        // A loss surprises, and is nearly always that of being short when imbalance is dear.
        if (sellers is [.., var last] && Profit(last) is { Value: < 0, DiffersFromZero: true }
            && point.Ledger.GetValueOrDefault(last)?.GetValueOrDefault("imbalance") is { } cash && cash < Profit(last).Value)
        {
            yield return $"Imbalance explains the loss of {last}: it pays about {Amount.Text(-cash)} {run.Period} for it.";
        }
    }

    private static string MostOverloaded(RunPoint point) =>
        point.Lines?.MaxBy(line => line.Value.Overloaded) is (var id, { Overloaded: > 0 and double share })
        ? $" The market's schedule overloads {id} most often, in {Amount.Text(100 * share)} % of hours."
        : "";

    private static IEnumerable<string> OfSweep(Simulated<RunPoint> run) =>
    [
        run.Sweep.VariesCarbonPrice ? CarbonPrices.NotRanked : RankingBy(run, Measure.Welfare).Sentence(withRunnerUp: true),
        .. UnderCurveCosts(run),
        .. WithoutReserve(run),
        (RankingBy(run, Measure.ConsumerCost) with { LessIsBetter = true }).Sentence(withRunnerUp: false),
        .. run.Sweep.Lines.Count <= MostLines ? run.Sweep.Lines.Where(line => line.Points.Count > 2 || run.Sweep.Lines.Count > 1).Select(line => Trend(run, line)) : [],
        .. ProfitChanges(run),
        .. ((Measure[])[Measure.LoadShed, Measure.Emissions, Measure.RedispatchCost, Measure.ReserveCost, Measure.EnergyPrice])
            .Where(run.Matters).SelectMany(measure => Range(run, measure)),
    ];

    private static Ranking RankingBy(Simulated<RunPoint> run, Measure measure) => new(
        run.Sweep,
        Words.Capitalised(measure.Name),
        measure.Suffix(run.Period),
        point => run.Points[point].Level(measure).Value,
        (one, other) => run.Between(one, other, measure))
    {
        Shedding = new(point => run.Points[point].Level(Measure.LoadShed), run.Period),
    };

    /// <summary>A study that keeps the default gets a warning instead, since its author may not know that there is a choice.</summary>
    private static IEnumerable<string> UnderCurveCosts(Simulated<RunPoint> run) =>
        run.Points.All(point => point.ActivationCost == ActivationCost.Offers) && !run.Sweep.VariesCarbonPrice
        && SweepWarnings.BestOtherwise([.. run.Points.Select(WelfareOf)], ActivationCost.Offers) is var (_, rival)
            ? [$"That counts activation premiums as costs. If they are rent (activation_cost: curve), mean welfare is highest with {run.Sweep.Label(rival)}."]
            : [];

    private static WelfareAndPremium WelfareOf(RunPoint point) => new(point.System["welfare"].Mean, point.System["activation_premium"].Mean);

    private static IEnumerable<string> WithoutReserve(Simulated<RunPoint> run)
    {
        bool Holds(int point) => run.Points[point].Hourly["reserve_up"].Any(held => !new Amount(held).IsZero);
        int[] bare = [.. run.Indices.Where(point => run.Points[point].Settlement == "activation" && !Holds(point) && !run.Points[point].Level(Measure.LoadShed).IsZero)];
        return bare.Length > 0 && run.Indices.Any(Holds) ? [$"No up reserve is bought with {Words.Points(run.Sweep, bare)}, and load is shed there."] : [];
    }

    private static string Trend(Simulated<RunPoint> run, SweepLine line)
    {
        SweepKey axis = run.Sweep.Axis!;
        (int from, int to) = (line.Points[0], line.Points[^1]);
        string Move(Measure measure) => $"{measure.Name} {Words.Change(run.Between(to, from, measure).Amount, run.Period)}";
        string first = CarbonPrices.DifferAmong([run.Points[from].Set, run.Points[to].Set])
            ? $"what is emitted {Words.Change(run.Between(to, from, Measure.Emissions).Amount, $"tonnes {run.Period}")}"
            : Move(Measure.Welfare);
        return $"{(line.Label.Length > 0 ? $"With {line.Label}, from" : "From")} {axis.Name} {axis.Labels[from]} to {axis.Labels[to]}, "
            + $"{first} and {Move(Measure.ConsumerCost)}.";
    }

    private static IEnumerable<string> ProfitChanges(Simulated<RunPoint> run)
    {
        (string Id, int Point, Amount Change)[] changes =
        [
            .. from id in run.Sellers()
               from point in run.Indices
               let change = run.ProfitChange(point, id) ?? Amount.Zero
               where change.DiffersFromZero
               orderby change.Value
               select (id, point, change),
        ];
        string[] extremes =
        [
            .. changes.Where(gain => gain.Change.Value > 0).TakeLast(1).Concat(changes.Where(loss => loss.Change.Value < 0).Take(1))
                .Select(each => $"{each.Id} {(each.Change.Value > 0 ? "gains" : "loses")} {each.Change.Size} {run.Period} with {run.Sweep.Label(each.Point)}"),
        ];
        return extremes.Length > 0 ? [$"Profits at their extremes, against {run.Sweep.Label(0)}: {string.Join("; ", extremes)}."] : [];
    }

    private static IEnumerable<string> Range(Simulated<RunPoint> run, Measure measure)
    {
        double Mean(int point) => Math.Round(run.Points[point].System[measure.Key].Mean, 5);
        (int lowest, int highest) = (run.Indices.MinBy(Mean), run.Indices.MaxBy(Mean));
        (Amount least, Amount most) = (run.Points[lowest].Level(measure), run.Points[highest].Level(measure));
        if (lowest == highest || least.ToString() == most.ToString() || !run.Between(highest, lowest, measure).Amount.DiffersFromZero)
        {
            return [];
        }

        string verb = measure.Name.EndsWith("emissions", StringComparison.Ordinal) ? "range" : "ranges";
        return
        [
            $"{Words.Capitalised(measure.Name)} {verb} from {least} with {run.Sweep.Label(lowest)} "
                + $"to {most} {measure.Suffix(run.Period)} with {run.Sweep.Label(highest)}.",
        ];
    }
}
