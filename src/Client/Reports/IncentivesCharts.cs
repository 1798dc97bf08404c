using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The charts of <c>incentives</c>.</summary>
internal static class IncentivesCharts
{
    private const int MostCurves = 8;
    private const string Fresh = "Measured on fresh scenarios, paired with the study's strategies.";

    public static IEnumerable<Section> Of(Simulated<IncentivesPoint> study)
    {
        string[] ids = [.. study.Points.SelectMany(point => point.Players.Keys).Distinct().Order(Names.Order)];
        return
        [
            new("Who gains by deviating", [Compare(study, ids, "Gain from the best deviation", player => player.Gain), Compare(study, ids, "What it does to welfare", player => player.WelfareChange)]),
            new("Profit against each lever", [.. Curves(study, ids)]),
        ];
    }

    private static Chart Compare(Simulated<IncentivesPoint> study, string[] ids, string title, Func<PlayerIncentive, Estimate> figure)
    {
        Amount? Of(int point, string id) => study.Points[point].Players.GetValueOrDefault(id) is { } player ? Amount.Of(figure(player), study.Points[point].Scenarios) : null;
        return study.Points.Count == 1
            ? new(title, Fresh, [.. Plots.Intervals(ids, study.Money, [new(Plots.MeanAndInterval, row => Of(0, ids[row]))], baseline: 0)])
            : Plots.AcrossSweep(study.Sweep, title, study.Money, [.. ids.Select(id => new Trace(id, point => Of(point, id)))], Fresh, baseline: 0);
    }

    /// <summary>A chart for each player, or one chart with a menu where there are many.</summary>
    private static IEnumerable<Chart> Curves(Simulated<IncentivesPoint> study, string[] ids)
    {
        const string Caption = "On the scenarios of the search. The dashed line is its profit under the study's strategies, and the band is the interval of the difference from that.";
        IEnumerable<View> Views(int point, string id) => study.Points[point].Players.GetValueOrDefault(id) is { } player
            ? player.Best.Keys.Select(lever => Curve(player, lever, study.Points[point].Scenarios, study.Money).Under(lever))
            : [];

        return ids.Length <= MostCurves
            ? ids.Select(id => new Chart($"Profit of {id}", Caption, Plots.ByPoint(study.Sweep, point => Views(point, id))))
            : [new("Profit of each player", Caption, Plots.ByPoint(study.Sweep, point => ids.SelectMany(id => Views(point, id).Select(view => view.Under(id)))))];
    }

    /// <summary>With several levers, the line holds the others at their best and the remaining trials are dots.</summary>
    private static View Curve(PlayerIncentive player, string lever, int scenarios, string unit)
    {
        ILookup<bool, CurvePoint> onLine = player.Curve.OrderBy(tried => tried.Action[lever])
            .ToLookup(tried => tried.Action.All(other => other.Key == lever || other.Value == player.Best[other.Key]));
        Series Of(string name, IEnumerable<CurvePoint> trials, Func<CurvePoint, Amount?> profit) =>
            Plots.SeriesOf(name, trials.Select(profit), trials.Select(tried => tried.Action[lever])) with
            {
                Notes = [.. trials.Select(tried => tried.Infeasible ?? Words.Setting(tried.Action))],
            };
        IEnumerable<Marker> Mark(string name, Func<CurvePoint, bool> isIt) =>
            from tried in player.Curve
            where isIt(tried) && tried.Profit is not null
            select new Marker(name, tried.Action[lever], tried.Profit!.Mean);

        CurvePoint[] others = [.. onLine[false].Where(tried => tried.Profit is not null)];
        CurvePoint[] infeasible = [.. onLine[true].Where(tried => tried.Profit is null)];
        Series[] series =
        [
            Of("profit", onLine[true], tried => tried is { Profit: { } profit, Gain: { } gain } ? Amount.Of(gain, scenarios) with { Value = profit.Mean } : null),
            Of("other levers moved", others, tried => new Amount(tried.Profit!.Mean)) with { Scattered = true },
            Of("market cannot be cleared", infeasible, _ => new Amount(player.Profit.Mean)) with { Scattered = true },
        ];
        bool truthIsBest = player.Best.Values.All(value => value == 0);
        return new(Plot.Lines, Words.LeverAxis(lever), unit, [.. series.Where(each => each.Y.Length > 0)])
        {
            Baseline = player.Profit.Mean,
            Markers =
            [
                .. Mark(truthIsBest ? "truthful and best" : "best", tried => tried.Action.All(each => each.Value == player.Best[each.Key])),
                .. Mark("truthful", tried => !truthIsBest && tried.Action.Values.All(value => value == 0)),
            ],
        };
    }
}
