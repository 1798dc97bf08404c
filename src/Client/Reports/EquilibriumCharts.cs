using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The charts of <c>equilibrium</c>.</summary>
internal static class EquilibriumCharts
{
    private const string Paired = "The play that was found, against truthful bids in the same weather.";

    public static IEnumerable<Section> Of(Simulated<EquilibriumPoint> study) =>
    [
        .. GameCharts.Ranked(study.Rankings(), study.Money, _ => "Among the equilibria found. Intervals are sampling error alone."),
        new("The price of strategic bidding", [.. OfSystem(study), ByPlayer(study, "Profit against truthful bids", Paired, GameFigures.ProfitChange)]),
        .. NetworkCharts.Of(study),
        .. Mixtures(study) is [_, ..] mixtures ? [new Section("How the players mix", mixtures)] : (Section[])[],
        .. GameCharts.ByPeriod(study, "Actions over time", "Each player's likeliest action.", point => point.Players.Select(player => (player.Key, player.Value.Action))),
        new("The path of best responses", [.. Paths(study), ByPlayer(study, "Remaining regret", "What a best response would still gain, on fresh scenarios.", Regret)]),
    ];

    private static Amount? Regret(EquilibriumPoint point, string id) => Amount.Of(point.Players[id].Regret, point.Fresh());

    private static IEnumerable<string> LeverKeys(Simulated<EquilibriumPoint> study) =>
        study.Points.SelectMany(point => point.Players.Values).SelectMany(player => player.Action.Keys).Select(LeverWords.LeverKey)
            .Distinct();

    /// <summary>Who has a lever, itself or through a member.</summary>
    private static (string Id, string Key)[] Holders(EquilibriumPoint point, string lever) =>
    [
        .. from player in point.Players.OrderBy(player => player.Key, Names.Order)
           from key in player.Value.Action.Keys
           where LeverWords.LeverKey(key) == lever
           select (player.Key, key),
    ];

    private static Chart[] Mixtures(Simulated<EquilibriumPoint> study) =>
    [
        .. from lever in LeverKeys(study)
           let views = Plots.ByPoint(study.Sweep, point => Distributions(study.Points[point], lever))
           where views.Length > 0
           select new Chart($"Distribution of {lever}", "The probability that a player chooses at most this much. A jump is an action that it often plays.", views),
    ];

    private static IEnumerable<View> Distributions(EquilibriumPoint point, string lever)
    {
        int?[] periods = [.. (point.Mixture ?? []).CountBy(play => play.Period ?? -1).Where(plays => plays.Value > 1).Select(plays => plays.Key < 0 ? null : (int?)plays.Key)];
        return Plots.Sample(periods.Length).Select(place => periods[place]).SelectMany(period => Plots.Paged(Holders(point, lever), Plots.MostSeries, page =>
        {
            var distributions = Array.ConvertAll(page, holder => point.Distribution(holder.Id, holder.Key, period));
            double[] values = [.. distributions.SelectMany(own => own.Select(entry => entry.Value)).Distinct().Order()];
            return new(Plot.Steps, LeverWords.LeverAxis(lever), "probability (%)",
                [.. page.Zip(distributions, (holder, own) => Plots.SeriesOf(
                GameCharts.SeriesName(holder.Id, holder.Key),
                values.Select(value => new Amount(100 * own.TakeWhile(entry => entry.Value <= value).Sum(entry => entry.Probability))).Prepend(Amount.Zero),
                values.Prepend(values[0])))]);
        }).Select(view => view.Under(period is null ? "" : $"period {period}")));
    }

    private static IEnumerable<Chart> Paths(Simulated<EquilibriumPoint> study)
    {
        bool isByPeriod = study.Points.Any(point => point.Players.Values.Any(player => player.Action is LeversByPeriod));
        return LeverKeys(study).Select(lever => new Chart(
            $"Path of {lever}", $"Round 0 is where play starts.{(isByPeriod ? " Actions by period are shown by their mean." : "")}", Plots.ByPoint(study.Sweep, point => Path(study.Points[point], lever))));
    }

    private static IEnumerable<View> Path(EquilibriumPoint point, string lever)
    {
        Series Of((string Id, string Key) holder) =>
            new(GameCharts.SeriesName(holder.Id, holder.Key), [.. point.Path.Select(profile => profile.Actions[holder.Id].GetValueOrDefault(holder.Key))]) { X = [.. point.Path.Select(profile => (double)profile.Round)] };
        return Plots.Paged(Holders(point, lever), Plots.MostSeries,
            page => new(Plot.Lines, "round", LeverWords.LeverAxis(lever), [.. page.Select(Of)]));
    }

    private static Chart ByPlayer(Simulated<EquilibriumPoint> study, string title, string caption, Func<EquilibriumPoint, string, Amount?> figure) =>
        new(title, caption, Plots.ByPoint(study.Sweep, point =>
        {
            string[] ids = [.. study.Points[point].Players.Keys.Order(Names.Order)];
            return Plots.Intervals(ids, study.Money, [new(Plots.MeanAndInterval, row => figure(study.Points[point], ids[row]))], baseline: 0);
        }));

    private static IEnumerable<Chart> OfSystem(Simulated<EquilibriumPoint> study)
    {
        bool Moves(Measure measure) => study.Points.Any(point => point.System.ContainsKey(measure.Key) && !point.Change(measure).IsZero);
        Measure[] moved = [.. Measure.Headlines.Where(measure => measure == Measure.Welfare || Moves(measure))];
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
