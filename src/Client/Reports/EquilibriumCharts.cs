using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The charts of <c>equilibrium</c>.</summary>
internal static class EquilibriumCharts
{
    private const string Paired = "The last round less truthful bids, in the same weather.";

    public static IEnumerable<Section> Of(Simulated<EquilibriumPoint> study) =>
    [
        new("The path of best responses", [.. Paths(study), ByPlayer(study, "Remaining regret", "What a best response would still gain, on fresh scenarios.", Regret)]),
        new("The price of strategic bidding", [.. OfSystem(study), ByPlayer(study, "Profit against truthful bids", Paired, PointFigures.ProfitChange)]),
    ];

    private static Amount? Regret(EquilibriumPoint point, string id) => Amount.Of(point.Players[id].Regret, point.Scenarios);

    private static IEnumerable<Chart> Paths(Simulated<EquilibriumPoint> study) =>
        from lever in study.Points.SelectMany(point => point.Players.Values).SelectMany(player => player.Action.Keys).Distinct()
        select new Chart($"Path of {lever}", "Round 0 is where play starts.", Plots.ByPoint(study.Sweep, point => Path(study.Points[point], lever)));

    private static IEnumerable<View> Path(EquilibriumPoint point, string lever)
    {
        Series Of(string id) => new(id, [.. point.Path.Select(profile => profile.Actions[id][lever])]) { X = [.. point.Path.Select(profile => (double)profile.Round)] };
        string[] ids = [.. point.Players.Where(player => player.Value.Action.ContainsKey(lever)).Select(player => player.Key).Order(Names.Order)];
        return Plots.Paged(ids, Plots.MostSeries, page => new(Plot.Lines, "round", Words.LeverAxis(lever), [.. page.Select(Of)]));
    }

    private static Chart ByPlayer(Simulated<EquilibriumPoint> study, string title, string caption, Func<EquilibriumPoint, string, Amount?> figure) =>
        new(title, caption, Plots.ByPoint(study.Sweep, point =>
        {
            string[] ids = [.. study.Points[point].Players.Keys.Order(Names.Order)];
            return Plots.Intervals(ids, study.Money, [new(Plots.MeanAndInterval, row => figure(study.Points[point], ids[row]))], baseline: 0);
        }));

    private static IEnumerable<Chart> OfSystem(Simulated<EquilibriumPoint> study)
    {
        Measure[] moved = [.. Measure.Headlines.Where(measure => measure == Measure.Welfare || study.Points.Any(point => !point.Change(measure).IsZero))];
        if (study.Points is not [EquilibriumPoint only])
        {
            return moved.Select(measure => Plots.AcrossSweep(
                study.Sweep,
                $"{Words.Capitalised(measure.Name)} against truthful bids",
                measure.Unit(study.Period),
                [new(measure.Name, point => study.Points[point].Change(measure))],
                Paired,
                baseline: 0));
        }

        Measure[] money = [.. moved.Where(measure => measure.Dimension == Dimension.Money)];
        IEnumerable<View> views = Plots.Intervals([.. money.Select(measure => measure.Name)], study.Money, [new(Plots.MeanAndInterval, row => only.Change(money[row]))], baseline: 0);
        return [new("The system against truthful bids", Paired, [.. views])];
    }
}
