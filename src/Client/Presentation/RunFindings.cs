namespace Windfall.Client.Presentation;

/// <summary>What <c>run</c> found, in a few sentences.</summary>
internal static class RunFindings
{
    private const int MostLines = 3;

    public static IEnumerable<string> Of(Simulated<RunPoint> run) => run.Points.Count == 1 ? OfPoint(run) : OfSweep(run);

    private static IEnumerable<string> OfPoint(Simulated<RunPoint> run)
    {
        RunPoint point = run.Points[0];
        yield return $"Welfare is {point.Level(Measure.Welfare)} {run.Period}, and consumers pay {point.Level(Measure.ConsumerCost)} in the end.";
        yield return $"On average energy clears at {point.Level(Measure.EnergyPrice)} per MWh, and imbalance settles at {point.Level(Measure.ImbalancePrice)}.";

        string[] costs = [.. ((Measure[])[Measure.ReserveCost, Measure.BalancingCost]).Where(run.Matters).Select(cost => $"{cost.Name} is {point.Level(cost)}")];
        if (costs.Length > 0)
        {
            yield return $"{Words.Capitalised(Words.List(costs))} {run.Period}.";
        }

        if (run.Matters(Measure.LoadShed))
        {
            yield return $"Load is shed in {point.Level(Measure.LossOfLoad)} % of hours, {point.Level(Measure.LoadShed)} MWh {run.Period}.";
        }

        Amount Profit(string id) => point.Level(id, Measure.Profit)!;
        string[] sellers = [.. run.Sellers().OrderBy(id => Profit(id).Value)];
        if (sellers is [var least, .., var most])
        {
            yield return $"{Owners(run)} profits range from {Profit(least)} ({least}) to {Profit(most)} ({most}) {run.Period}.";
        }
        else if (sellers is [var only])
        {
            yield return $"{only} earns {Profit(only)} {run.Period}.";
        }
    }

    private static IEnumerable<string> OfSweep(Simulated<RunPoint> run)
    {
        IEnumerable<string> overview = run.Sweep.Lines.Count is > 0 and <= MostLines
            ? [.. run.Sweep.Lines.Select(line => Trend(run, line)), Ranking(run)]
            : [Ranking(run), .. AgainstFirst(run), Range(run, Measure.EnergyPrice)];

        // Under linear settlement the balancing cost only mirrors the imbalance.
        Measure[] costs = run.Points.All(point => point.Settlement == "linear") ? [Measure.ReserveCost, Measure.LoadShed] : [Measure.ReserveCost, Measure.BalancingCost, Measure.LoadShed];
        return [.. overview, .. ProfitChanges(run), .. costs.Where(run.Matters).Select(measure => Range(run, measure))];
    }

    private static string Ranking(Simulated<RunPoint> run)
    {
        (int lowest, int highest) = Extremes(run, Measure.Welfare);
        Amount Level(int point) => run.Points[point].Level(Measure.Welfare);
        int rivals = run.Indices.Count(point => point != highest && Level(point).Overlaps(Level(highest)));
        string caveat = rivals > 0 ? $" The highest ties or overlaps with {Words.Count(rivals, "other point")}." : "";
        return run.Indices.Skip(1).All(point => run.Change(point, Measure.Welfare) is { DiffersFromZero: false })
            ? $"Welfare is {Level(0)} {run.Period} with {run.Sweep.Label(0)}, and no other point can be told from that."
            : $"Welfare is highest with {run.Sweep.Label(highest)}, at {Level(highest)} {run.Period}, and lowest with {run.Sweep.Label(lowest)}, at {Level(lowest)}.{caveat}";
    }

    /// <summary>Results pair every point with the first, so that is what the best and the worst are compared with.</summary>
    private static IEnumerable<string> AgainstFirst(Simulated<RunPoint> run)
    {
        (int lowest, int highest) = Extremes(run, Measure.Welfare);
        string[] changes =
        [
            .. from point in (int[])[highest, lowest]
               let change = run.Change(point, Measure.Welfare) ?? Amount.Zero
               where !change.IsZero
               select $"{Words.Change(change, run.Period)} with {run.Sweep.Label(point)}",
        ];
        return changes.Length > 0 ? [$"Against {run.Sweep.Label(0)}, scenario by scenario, welfare {Words.List(changes)}."] : [];
    }

    private static string Trend(Simulated<RunPoint> run, SweepLine line)
    {
        SweepKey axis = run.Sweep.Axis!;
        (int from, int to) = (line.Points[0], line.Points[^1]);
        string Move(Func<RunPoint, double> figure, string unit) => (Amount.Text(figure(run.Points[from])), Amount.Text(figure(run.Points[to]))) switch
        {
            var (start, end) when start == end => $"ends where it began, at {start} {unit}",
            var (start, end) => $"goes from {start} to {end} {unit}",
        };

        // The difference between the ends has an interval only if the line starts at the first point's welfare in every scenario.
        bool paired = (from == 0 || run.Change(from, Measure.Welfare) is { IsZero: true }) && run.Points[to].Scenarios == run.Points[0].Scenarios;
        string welfare = paired && run.Change(to, Measure.Welfare) is { } change
            ? Words.Change(change, run.Period)
            : Move(point => point.Level(Measure.Welfare).Value, run.Period);
        string[] sellers = run.Sellers();
        return $"{(line.Label.Length > 0 ? $"With {line.Label}, as" : "As")} {axis.Name} rises from {axis.Labels[from]} to {axis.Labels[to]}, welfare {welfare}, "
            + $"the energy price {Move(point => point.Level(Measure.EnergyPrice).Value, "per MWh")}, "
            + $"and {Owners(run).ToLowerInvariant()} joint profit {Move(point => sellers.Sum(id => point.Level(id, Measure.Profit)?.Value ?? 0), run.Period)}.";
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
                .Select(each => $"{each.Id} {(each.Change.Value > 0 ? "gains" : "loses")} most, {each.Change.Size} {run.Period} with {run.Sweep.Label(each.Point)}"),
        ];
        return extremes.Length > 0 ? [$"Against {run.Sweep.Label(0)}, {string.Join("; ", extremes)}."] : [];
    }

    private static string Range(Simulated<RunPoint> run, Measure measure)
    {
        (int lowest, int highest) = Extremes(run, measure);
        (Amount least, Amount most) = (run.Points[lowest].Level(measure), run.Points[highest].Level(measure));
        string name = Words.Capitalised(measure.Name);
        return least.ToString() == most.ToString()
            ? $"{name} is {most} {measure.Suffix(run.Period)} throughout."
            : $"{name} ranges from {least} with {run.Sweep.Label(lowest)} to {most} {measure.Suffix(run.Period)} with {run.Sweep.Label(highest)}.";
    }

    /// <summary>Rounded, so that the first of equal points is named and not the one that rounding error favours.</summary>
    private static (int Lowest, int Highest) Extremes(Simulated<RunPoint> run, Measure measure)
    {
        double Mean(int point) => Math.Round(run.Points[point].System[measure.Key].Mean, 5);
        return (run.Indices.MinBy(Mean), run.Indices.MaxBy(Mean));
    }

    private static string Owners(Simulated<RunPoint> run) => run.Ids(ParticipantKind.Wind).Length > 0 ? "The farms'" : "The units'";
}
