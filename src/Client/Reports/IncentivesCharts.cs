using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The charts of <c>incentives</c>.</summary>
internal static class IncentivesCharts
{
    private const int MostCurves = 8;

    /// <summary>Trials in which other levers moved. A player with dozens of levers has thousands, for each of them.</summary>
    private const int MostDots = 150;

    /// <summary>A curve shows losses of up to this many times the best gain.</summary>
    private const double LossesShown = 3;

    private const string Fresh = "Measured on fresh scenarios, paired with the study's strategies.";

    public static IEnumerable<Section> Of(Simulated<IncentivesPoint> study)
    {
        string[] ids = [.. study.Points.SelectMany(point => point.Players.Keys).Distinct().Order(Names.Order)];
        Chart[] IfAny(string title, string unit, Func<PlayerIncentive, Estimate?> figure) =>
            study.Points.SelectMany(point => point.Players.Values).Any(player => figure(player) is { } change && !new Amount(change.Mean, change.Se).IsZero) ? [Compare(study, ids, title, unit, figure)] : [];

        return
        [
            .. GainCharts.Of(study),
            new("Who gains by deviating", [
                Compare(study, ids, "Gain from the best deviation", study.Money, player => player.Gain),
                .. IfAny("What it does to consumer cost", study.Money, player => player.ConsumerCostChange),
                .. IfAny("What it does to welfare", study.Money, player => player.WelfareChange),
                .. IfAny("What it does to the energy price", Measure.PerMegawattHour, player => player.PriceChange)]),
            .. GameCharts.Ranked(study.Rankings(), study.Money, ranking => ranking.IsRelative ? "Before anybody deviates." : "The sum of the players' gains."),
            .. GameCharts.ByPeriod(study, "Best actions over time", "Each player's best action, while the others keep their strategies.", point => point.Players.Select(player => (player.Key, player.Value.Best))),
            new("Profit against each lever", [.. Curves(study, ids)]),
        ];
    }

    private static Chart Compare(Simulated<IncentivesPoint> study, string[] ids, string title, string unit, Func<PlayerIncentive, Estimate?> figure)
    {
        Amount? Of(int point, string id) => study.Points[point].Players.GetValueOrDefault(id) is { } player && figure(player) is { } known ? Amount.Of(known, study.Points[point].Scenarios) : null;
        return study.Points.Count == 1
            ? new(title, Fresh, [.. Plots.Intervals(ids, unit, [new(Plots.MeanAndInterval, row => Of(0, ids[row]))], baseline: 0)])
            : Plots.AcrossSweep(study.Sweep, title, unit, [.. ids.Select(id => new Trace(id, point => Of(point, id)))], Fresh, baseline: 0);
    }

    /// <summary>A chart for each player, or one chart with a menu where there are many.</summary>
    private static IEnumerable<Chart> Curves(Simulated<IncentivesPoint> study, string[] ids)
    {
        const string Caption = "On the scenarios of the search. The dashed line is its profit under the study's strategies, and the band is the interval of the difference from that.";
        IEnumerable<View> Views(int point, string id) => study.Points[point].Players.GetValueOrDefault(id) is { } player
            ? (player.Free == true ? player.Curve[0].Action : player.Best).Keys.SelectMany(lever =>
                Scaled(player, lever, study.Points[point].Scenarios, study.Money).Select(view => view.Under(lever)))
            : [];

        return ids.Length <= MostCurves
            ? ids.Select(id => new Chart($"Profit of {id}", Caption, Plots.ByPoint(study.Sweep, point => Views(point, id))))
            : [new("Profit of each player", Caption, Plots.ByPoint(study.Sweep, point => ids.SelectMany(id => Views(point, id).Select(view => view.Under(id)))))];
    }

    /// <summary>A far-off loss would flatten the peak that matters, so the first view leaves out the deepest.</summary>
    private static View[] Scaled(PlayerIncentive player, string lever, int scenarios, string unit)
    {
        double[] losses = [.. player.Curve.Where(tried => tried.Gain?.Mean < -1e-6).Select(tried => -tried.Gain!.Mean).Order()];
        double gain = player.Curve.Max(tried => tried.Gain?.Mean) ?? 0, floor = -Math.Max(LossesShown * gain, losses.ElementAtOrDefault(losses.Length / 4));
        return losses.Length == 0 || losses[^1] < -2 * floor
            ? [Curve(player, lever, scenarios, unit, double.MinValue).Under("")]
            : [Curve(player, lever, scenarios, unit, floor).Under("near the best"), Curve(player, lever, scenarios, unit, double.MinValue).Under("all actions")];
    }

    /// <summary>
    /// With several levers, the line holds the others at their best and a sample of the remaining trials are dots. For a best action by
    /// period, it shows constant ones.
    /// </summary>
    /// <param name="floor">The lowest gain that is drawn.</param>
    private static View Curve(PlayerIncentive player, string lever, int scenarios, string unit, double floor)
    {
        IReadOnlyDictionary<string, double> best = player.Best is LeversByPeriod ? player.Curve.MaxBy(tried => tried.Gain?.Mean)?.Action ?? player.Best : player.Best;
        ILookup<bool, CurvePoint> onLine = player.Curve.OrderBy(tried => tried.Action[lever])
            .ToLookup(tried => tried.Action.All(other => other.Key == lever || other.Value == best[other.Key]));
        Series Of(string name, IEnumerable<CurvePoint> trials, Func<CurvePoint, Amount?> profit) =>
            Plots.SeriesOf(name, trials.Select(profit), trials.Select(tried => tried.Action[lever])) with
            {
                Notes = [.. trials.Select(tried => tried.Infeasible ?? LeverWords.Setting(tried.Action))],
            };
        IEnumerable<Marker> Mark(string name, Func<CurvePoint, bool> isIt) =>
            from tried in player.Curve
            where isIt(tried) && tried.Profit is not null
            select new Marker(name, tried.Action[lever], tried.Profit!.Mean);

        CurvePoint[] others = [.. onLine[false].Where(tried => tried.Gain?.Mean >= floor)];
        others = Array.ConvertAll(Plots.Sample(others.Length, MostDots), place => others[place]);
        CurvePoint[] infeasible = [.. onLine[true].Where(tried => tried.Profit is null)];
        Series[] series =
        [
            Of("profit", onLine[true], tried => tried is { Profit: { } profit, Gain: { } gain } && gain.Mean >= floor ? Amount.Of(gain, tried.Scenarios ?? scenarios) with { Value = profit.Mean } : null),
            Of("other levers moved", others, tried => new Amount(tried.Profit!.Mean)) with { Scattered = true },
            Of("market cannot be cleared", infeasible, _ => new Amount(player.Profit.Mean)) with { Scattered = true },
        ];
        bool truthIsBest = best.Values.All(value => value == 0);
        return new(Plot.Lines, LeverWords.LeverAxis(lever), unit, [.. series.Where(each => each.Y.Length > 0)])
        {
            Baseline = player.Profit.Mean,
            Markers =
            [
                .. Mark(player.Best is LeversByPeriod ? "best constant" : truthIsBest ? "truthful and best" : "best", tried => tried.Action.All(each => each.Value == best[each.Key])),
                .. Mark("truthful", tried => !truthIsBest && tried.Action.Values.All(value => value == 0)),
            ],
        };
    }
}
