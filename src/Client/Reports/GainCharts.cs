using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>Explains the largest gain of each point.</summary>
internal static class GainCharts
{
    /// <summary>The others' prices are shown up to this many times the dearest of the player's own.</summary>
    private const double Headroom = 1.5;

    public static IEnumerable<Section> Of(Simulated<IncentivesPoint> study)
    {
        Gainer[] gainers =
        [
            .. from point in study.Indices
               let largest = study.Points[point].Players.MaxBy(player => player.Value.Gain.Mean)
               where largest.Value is { Significant: true, Why: not null }
               orderby largest.Value.Gain.Mean descending
               select new Gainer(study.Points[point], study.Sweep.Label(point), largest.Key, largest.Value.Why!),
        ];
        gainers = [.. gainers.Take(Plots.MostPoints)];
        Chart ChartOf(string title, string caption, Func<Gainer, IEnumerable<View>> viewsOf) =>
            new(title, caption,
                [.. gainers.SelectMany(gainer => viewsOf(gainer).Select(view => view.Under($"{gainer.Label}: {gainer.Id}")))]);

        Chart[] charts =
        [
            ChartOf("Sources of the gain", "They add up to the gain.", gainer => Sources(gainer.Why, study.Money)),
            ChartOf("Gain by member and time", "A member that loses is often the one that moves the price.", HeatMap),
            ChartOf(
                "Offers in the best period",
                "The demand that is left is what its units and farms would sell at one common price in an auction of energy, "
                    + "within the market's grid.",
                gainer => gainer.Why.BestPeriod is { } best ? [Offers(gainer, best)] : []),
            ChartOf(NetworkCharts.Title, NetworkCharts.CaptionFor(study.Points),
                gainer => NetworkCharts.Views(gainer.Point, gainer.Why.Prices, gainer.Why.Binding, gainer.Why.ByPeriod.Count)),
        ];
        string[] ids = [.. gainers.Select(gainer => gainer.Id).Distinct()];
        string title = ids is [string only] ? $"Why {only} gains" : "Why the largest gains arise";
        return ids.Length == 0 ? [] : [new(title, Array.FindAll(charts, chart => chart.Views.Count > 0))];
    }

    private static IEnumerable<View> Sources(Explanation why, string unit)
    {
        KeyValuePair<string, double>[] parts = [.. why.BySource.Where(part => Math.Abs(part.Value) > 0.005)];
        string[] names = Array.ConvertAll(parts, part => Reasons.NameOf(part.Key));
        return Plots.Intervals(names, unit, [new("part of the gain", row => new(parts[row].Value))], baseline: 0);
    }

    private static View[] HeatMap(Gainer gainer)
    {
        Series[] rows =
        [
            .. gainer.Why.ByMemberAndPeriod.Where(member => member.Value.Any(gain => gain != 0))
                .OrderByDescending(member => member.Value.Sum(Math.Abs)).Take(Plots.MostRows)
                .OrderBy(member => member.Key, Names.Order).Select(member => new Series(member.Key, [.. member.Value])),
        ];
        return rows.Sum(row => row.Y.Length) > 1
            ? [TimeAxis.Heat("currency", rows, (gainer.Point.Period ?? 60) / 60.0, gains => gains.Sum())]
            : [];
    }

    private static View Offers(Gainer gainer, BestPeriod best)
    {
        Marker Mark(string name, double sold, double price) => new($"{name}: {Amount.Text(sold)} MW at {Amount.Text(price)}", sold, price);

        double dearest = best.OffersBefore.Concat(best.OffersAfter).Select(step => step.Price).Append(best.Price.After).Max();
        var start = TimeSpan.FromHours(gainer.Why.FirstHour) + TimeSpan.FromMinutes((long)best.Period * (gainer.Point.Period ?? 60));
        string day = gainer.Point.Hours > 24 ? $" on day {start.Days + 1}" : "";
        Series[] curves =
        [
            Plots.Curve("offers before", best.OffersBefore, last => last),
            Plots.Curve("offers after", best.OffersAfter, last => last),
            Plots.Curve("demand that is left", best.ResidualDemand, last => last),
        ];
        return new(Plot.Steps, $"MW at {start.Hours:00}:{start.Minutes:00}{day}", Measure.PerMegawattHour, curves)
        {
            Markers = [Mark("after", best.Sold.After, best.Price.After), Mark("before", best.Sold.Before, best.Price.Before)],
            Ceiling = dearest > 0 && best.ResidualDemand.Any(step => step.Price > Headroom * dearest) ? Headroom * dearest : null,
        };
    }

    /// <param name="Label">Of its point.</param>
    private sealed record Gainer(IncentivesPoint Point, string Label, string Id, Explanation Why);
}
