using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Windfall.Client.Presentation;
using Windfall.Client.Terminal;
using Windfall.Inputs;
using Windfall.Inputs.Overview;
using Windfall.Inputs.Series;

namespace Windfall.Client.Commands;

internal static class ValidateCommand
{
    private const string WhereElse = "--json";
    private const int MostCorrelationColumns = 12, MostSeries = 24, MostOwners = 12;

    public static Command Create()
    {
        Command command = new("validate", "Check a study and its data, and print what was understood.");
        StudyOptions options = new(command);
        command.SetAction(parsed =>
        {
            StudyLoader loader = new(options.Path(parsed), Extensions.None);
            PreparedStudy study = new(loader.Load(options.Overrides(parsed)), Extensions.None);
            var overview = CaseOverview.Of(study, [.. loader.Readings]);
            if (options.Json(parsed))
            {
                Console.Out.Write(JsonSerializer.Serialize(overview, WindfallJson.Indented) + "\n");
            }
            else
            {
                Print(overview, new TextLayout(Console.Out, ResultPrinter.Width));
            }

            overview.Warnings.ToList().ForEach(Messages.Warning);
        });
        return command;
    }

    private static void Print(StudyResult<CaseOverview> overview, TextLayout layout)
    {
        var point = overview.Points[0];
        var counts = point.Counts;
        layout.Paragraph($"{overview.Name} is valid.");
        if (overview.Points.Count > 1)
        {
            layout.Paragraph($"{Words.Count(overview.Points.Count, "point")} over {Words.List(point.Set.Keys)}. The first is shown here, and all with {WhereElse}.", "Sweep:   ");
        }

        layout.Paragraph($"{point.Design}, with {point.Settlement} settlement.", "Market:  ");
        layout.Paragraph(
            Words.List([
                Words.Count(counts.Conventional, "conventional unit"), Words.Count(counts.Wind, "wind farm"), Words.Count(counts.Demand, "demand"),
                .. Some(counts.Storage, "store"), .. Some(counts.Blocks, "block order")]) + ", "
                + (counts.Lines == 0 ? "on one node." : $"on {Amount.Text(counts.Buses)} buses with {Words.Count(counts.Lines, "line")}."),
            "System:  ");
        if (point.Owners.Count + counts.Contracts > 0)
        {
            var owners = point.Owners.Take(MostOwners).Select(owner => $"{owner.Key} owns {Words.Count(owner.Value.Length, "participant")}");
            layout.Paragraph(string.Join("; ", [.. owners, .. Some(point.Owners.Count - MostOwners, "more owner"), .. Some(counts.Contracts, "contract")]) + ".", "Firms:   ");
        }

        layout.Paragraph(
            (point.PeriodMinutes == 60 ? Words.Count(point.Hours, "hour") : $"{Words.Count(point.Periods, "period")} of {Words.Count(point.PeriodMinutes, "minute")}")
                + (point is { Start: { } start, End: { } end } ? $" from {Timeline.Show(start)} to {Timeline.Show(end)}" : "")
                + (Math.Round(point.SeriesHours * 60 / point.PeriodMinutes) is var shared && shared > point.Periods ? $", out of {Amount.Text(shared)} that the series share." : "."),
            "Period:  ");
        if (point.Linking is { } linking)
        {
            layout.Paragraph(Describe(linking), "Linked:  ");
        }

        layout.Paragraph($"{Words.Count(point.Scenarios, "scenario")} from the {point.Distribution.ToString().ToLowerInvariant()} distribution, seed {point.Seed}.", "Weather: ");
        PrintSeries(point.Series, layout);
        layout.Table(Totals(point.Totals), WhereElse);
        if (point.Farms.Count > 0)
        {
            layout.Table(Errors(point.Farms), WhereElse);
        }

        if (point.Farms.Values.Any(farm => farm.Correlation.Values.Any(value => value != 0)))
        {
            layout.Table(Correlations(point.Farms), WhereElse);
        }
    }

    private static string[] Some(int count, string noun) => count > 0 ? [Words.Count(count, noun)] : [];

    private static string Describe(CaseLinking linking) => string.Join("; ", [
        $"horizons of {Words.Count(linking.Horizon, "hour")}{(linking.Lookahead > 0 ? $" that look {linking.Lookahead} more ahead" : "")}, "
            + $"with {JsonNamingPolicy.KebabCaseLower.ConvertName(linking.Pricing.ToString())} prices",
        .. Some(linking.Committed, "committed unit"), .. Some(linking.Ramped, "unit").Select(units => $"{units} with ramps"),
        .. linking.StorageEnergy > 0 ? [$"{Amount.Text(linking.StorageEnergy)} MWh of storage"] : Array.Empty<string>()]) + ".";

    private static void PrintSeries(IReadOnlyList<SeriesReading> series, TextLayout layout)
    {
        foreach (var (index, reading) in series.Take(MostSeries).Index())
        {
            layout.Paragraph(Describe(reading), index == 0 ? "Series:  " : "         ");
        }

        if (series.Count > MostSeries)
        {
            layout.Paragraph($"… and {series.Count - MostSeries} more: see {WhereElse}.", "         ");
        }
    }

    private static string Describe(SeriesReading series)
    {
        string factor = series.Scale == 1 ? "" : string.Create(CultureInfo.InvariantCulture, $" × {series.Scale:G6}");
        string unit = series.Unit is null ? factor == "" ? "taken as written" : $"scaled{factor}" : $"in {series.Unit}{(series.IsEnergy ? " a period" : "")}{factor}";
        string periods = series.Minutes.Count == 0 ? "no whole hour" : $"periods of {Words.List(series.Minutes.Select(minutes => minutes.ToString("0.##", CultureInfo.InvariantCulture)))} minutes";
        string times = series.Time.Count == 0 ? "row by row"
            : $"{(series.Stamps == Stamps.End ? "ends" : "starts")} from {Words.List(series.Time.Select(name => $"'{name}'"))}, zone {series.Zone}";
        return $"{series.Key} is '{series.Column}' of {Path.GetFileName(series.File)}, {unit}; {periods}; {times}.";
    }

    private static TextTable Totals(CaseTotals totals)
    {
        (string Name, HourlyTotal? Total)[] rows =
        [
            ("conventional capacity", totals.ConventionalCapacity), ("wind capacity", totals.WindCapacity), ("wind forecast", totals.WindForecast), ("demand", totals.Demand),
            ("storage power", totals.StoragePower), ("blocks that sell", totals.SellBlocks), ("blocks that buy", totals.BuyBlocks),
        ];
        rows = Array.FindAll(rows, row => row.Total is not null);
        TextColumn Column(string header, Func<HourlyTotal, double?> figure) => TextColumn.Of(header, rows.Select(row => figure(row.Total!)));
        return new(
            "Totals",
            [new("", [.. rows.Select(row => row.Name)])],
            [Column("least MW", row => row.Min), Column("mean MW", row => row.Mean), Column("most MW", row => row.Max), Column("MWh", row => row.Energy)]);
    }

    private static TextTable Errors(IReadOnlyDictionary<string, FarmErrors> farms) => new(
        "Forecast errors (output less forecast)",
        [new("farm", [.. farms.Keys]), new("from", [.. farms.Values.Select(farm => farm.Source.ToString().ToLowerInvariant())])],
        [
            TextColumn.Of("bias MW", farms.Values.Select(farm => (double?)farm.Bias)),
            TextColumn.Of("deviation MW", farms.Values.Select(farm => (double?)farm.Deviation)),
            Coefficients("autocorrelation", farms.Values.Select(farm => farm.Autocorrelation)),
        ]);

    private static TextTable Correlations(IReadOnlyDictionary<string, FarmErrors> farms) => new(
        farms.Count > MostCorrelationColumns ? $"Correlations of the errors with the first {MostCorrelationColumns} farms (all with {WhereElse})" : "Correlations of the errors",
        [new("farm", [.. farms.Keys])],
        [.. farms.Keys.Take(MostCorrelationColumns).Select(id => Coefficients(id, farms.Values.Select(farm => farm.Correlation.TryGetValue(id, out double value) ? value : (double?)null)))]);

    private static TextColumn Coefficients(string header, IEnumerable<double?> values) =>
        new(header, [.. values.Select(value => value?.ToString("0.00", CultureInfo.InvariantCulture) ?? "")], IsNumeric: true);
}
