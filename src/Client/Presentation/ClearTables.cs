using System.Text.Json;

namespace Windfall.Client.Presentation;

/// <summary>The tables of <c>clear</c>: one point in depth, or the points of a sweep side by side.</summary>
internal static class ClearTables
{
    private const string Units = "MW; prices per MWh or MW";

    private static readonly (string Header, Func<ClearedHour, double> Figure, Dimension Dimension)[] Figures =
    [
        ("energy cost", hour => hour.EnergyCost, Dimension.Money),
        ("reserve cost", hour => hour.ReserveCost, Dimension.Money),
        ("conventional", hour => hour.Totals.Conventional, Dimension.Energy),
        ("wind", hour => hour.Totals.Wind, Dimension.Energy),
        ("storage", hour => hour.Totals.Storage ?? 0, Dimension.Energy),
        ("blocks", hour => hour.Totals.Blocks ?? 0, Dimension.Energy),
        ("demand", hour => hour.Totals.Demand, Dimension.Energy),
        ("unserved", hour => hour.Totals.Unserved, Dimension.Energy),
        ("redispatched", hour => hour.Redispatch?.Volume ?? 0, Dimension.Energy),
        ("paid for that", hour => hour.Redispatch?.Paid ?? 0, Dimension.Money),
        ("reserve up", hour => hour.Totals.ReserveUp, Dimension.Energy),
        ("reserve down", hour => hour.Totals.ReserveDown, Dimension.Energy),
        ("up price", hour => hour.Prices.ReserveUp, Dimension.Price),
        ("down price", hour => hour.Prices.ReserveDown, Dimension.Price),
    ];

    public static string Scope(IReadOnlyList<ClearPoint> points)
    {
        string hours = Words.Count(points.Select(point => (int)Math.Ceiling((point.Hours.Count * point.PeriodHours()) - 1e-9)), "hour");
        return $"{Words.Common(points.Select(point => point.Design), "designs")}, day-ahead clearing of {hours}{Words.InPeriods(points)}{(points.Count > 1 ? $" at each of {points.Count} points" : "")}.";
    }

    public static IEnumerable<TextTable> Of(IReadOnlyList<ClearPoint> points) => points is [ClearPoint only] ? OfPoint(only) : [OfSweep(points)];

    private static TextTable OfSweep(IReadOnlyList<ClearPoint> points) => new SweepLayout(points).Table(
        "The market (Δ from the first point; MWh; prices are means)",
        [
            TextColumn.Of(
                points.Any(point => point.IsRedispatched()) ? "Δ welfare after redispatch" : "Δ welfare",
                points.Select(point => new Amount(point.WelfareAfterRedispatch() - points[0].WelfareAfterRedispatch())),
                signed: true),
            .. UnlessZero("make-whole", [.. points.Select(point => (double?)point.MakeWhole())]),
            .. UnlessZero("lost opportunity", [.. points.Select(point => (double?)point.LostOpportunity())]),
            .. Columns([.. points.Select(point => (point.Hours, point.PeriodHours()))]),
            TextColumn.Of("welfare", points.Select(point => (double?)point.Welfare())),
        ]);

    private static IEnumerable<TextTable> OfPoint(ClearPoint point)
    {
        IReadOnlyList<ClearedHour> hours = point.Hours;
        TextColumn[] market = [.. Columns([.. hours.Select(hour => ((IReadOnlyList<ClearedHour>)[hour], 1.0))]), TextColumn.Of("welfare", hours.Select(hour => (double?)hour.Welfare))];
        if (hours.Count == 1)
        {
            yield return Schedule(point);
            yield return new($"The market ({Units})", [new("figure", [.. market.Select(column => column.Header)])], [new("value", [.. market.Select(column => column.Cells[0])], IsNumeric: true)]);
        }
        else
        {
            yield return new($"The market ({Units})", [Numbered(point.Period is null ? "hour" : "period", hours.Count)], market);
            yield return Schedule(point);
        }

        if (point.Days is { } days)
        {
            yield return OfDays(days);
        }

        if (hours[0].Prices.Energy.Count > 1)
        {
            string title = hours[0].NetPositions is null ? "Nodal prices (per MWh)" : "Prices by bus (per MWh)";
            yield return ByName(title, "bus", [.. hours.Select(hour => hour.Prices.Energy)]);
        }

        if (hours[0].NetPositions?.Count > 1)
        {
            yield return ByName("Net positions (MW exported)", "zone", [.. hours.Select(hour => hour.NetPositions!)]);
        }

        if (hours[0].Flows.Count > 0)
        {
            string title = point.IsRedispatched() ? "Flows after redispatch (MW)" : "Flows (MW)";
            yield return ByName(title, "line", [.. hours.Select(hour => hour.Flows)]);
        }
    }

    private static TextTable Schedule(ClearPoint point)
    {
        string[] ids = [.. point.Hours[0].Schedule.Keys.Order(Names.Order)];
        double length = point.Hours.Count == 1 ? 1 : point.PeriodHours();
        (string Header, Func<ScheduleEntry, double?> Figure)[] summed =
        [
            ("energy", entry => entry.Energy * length), ("reserve up", entry => entry.ReserveUp * length), ("reserve down", entry => entry.ReserveDown * length),
            ("hours on", entry => entry.On * point.PeriodHours()), ("make-whole", entry => entry.MakeWhole),
        ];
        double? Total(string id, Func<ScheduleEntry, double?> figure) => figure(point.Hours[0].Schedule[id]) is null ? null : point.Hours.Sum(hour => figure(hour.Schedule[id]));
        return new(
            point.Hours.Count == 1 ? "Schedule (MW)" : "Schedule (MWh over all hours)",
            [new("id", ids)],
            [
                .. summed.SelectMany(column => UnlessZero(column.Header, [.. ids.Select(id => Total(id, column.Figure))])),
                .. UnlessZero("moved",
                    [.. ids.Select(id => (double?)(length * point.Hours.Sum(hour => hour.Redispatch?.Moves?.GetValueOrDefault(id) ?? 0)))]),
                .. UnlessZero("lost opportunity", [.. ids.Select(id => point.Days?.Sum(day => day.LostOpportunity.GetValueOrDefault(id)))]),
                .. UnlessZero("highest level", [.. ids.Select(id => point.Hours.Max(hour => hour.Schedule[id].Level))]),
            ]);
    }

    private static TextTable OfDays(IReadOnlyList<ClearedDay> days) => new(
        "Horizons, with start and no-load costs",
        [Numbered("horizon", days.Count)],
        [
            TextColumn.Of("cost", days.Select(day => (double?)day.Cost)),
            .. UnlessZero("make-whole", [.. days.Select(day => (double?)day.MakeWhole.Values.Sum())]),
            .. UnlessZero("lost opportunity", [.. days.Select(day => (double?)day.TotalLostOpportunity)]),
            .. UnlessZero("blocks accepted", [.. days.Select(day => (double?)day.Accepted.Values.Count(ratio => ratio > 0))]),
            TextColumn.Of("gap %", days.Select(day => (double?)(100 * day.Gap))),
            TextColumn.Of("welfare", days.Select(day => (double?)day.Welfare)),
        ]);

    /// <summary>Over several periods, prices are averaged and the rest is added up.</summary>
    /// <param name="rows">The periods that each row stands for, and what turns their MW into its unit.</param>
    private static IEnumerable<TextColumn> Columns((IReadOnlyList<ClearedHour> Hours, double Length)[] rows)
    {
        TextColumn Price(string header, Func<IEnumerable<double>, double> overBuses) =>
            TextColumn.Of(header, rows.Select(row => (double?)row.Hours.Average(hour => overBuses(hour.Prices.Energy.Values))));

        (TextColumn lowest, TextColumn highest) = (Price("lowest price", Enumerable.Min), Price("highest price", Enumerable.Max));
        IEnumerable<TextColumn> prices = lowest.Cells.SequenceEqual(highest.Cells) ? [lowest with { Header = "energy price" }] : [lowest, highest];
        IEnumerable<TextColumn> figures = Figures.SelectMany(column => UnlessZero(column.Header, [.. rows.Select(row => (double?)(column.Dimension switch
        {
            Dimension.Price => row.Hours.Average(column.Figure),
            Dimension.Energy => row.Hours.Sum(column.Figure) * row.Length,
            _ => row.Hours.Sum(column.Figure),
        }))]));

        // A design's own figures have no meaning that holds across hours.
        IEnumerable<TextColumn> details = rows.Any(row => row.Hours.Count > 1) ? [] :
            from key in rows.SelectMany(row => row.Hours[0].Details).Where(entry => entry.Value?.GetValueKind() == JsonValueKind.Number).Select(entry => entry.Key).Distinct()
            select TextColumn.Of(key, rows.Select(row => row.Hours[0].Details[key] is { } value && value.GetValueKind() == JsonValueKind.Number ? (double?)value : null));
        return [.. prices, .. figures, .. details];
    }

    private static TextColumn Numbered(string header, int count) => new(header, [.. Enumerable.Range(1, count).Select(number => $"{number}")]);

    private static IEnumerable<TextColumn> UnlessZero(string header, double?[] values) =>
        values.All(value => new Amount(value ?? 0).IsZero) ? [] : [TextColumn.Of(header, values)];

    private static TextTable ByName(string title, string header, IReadOnlyDictionary<string, double>[] hours)
    {
        string[] names = [.. hours[0].Keys.Order(Names.Order)];
        TextColumn Column(string name, Func<IEnumerable<double>, double> overHours) =>
            TextColumn.Of(name, names.Select(key => (double?)overHours(hours.Select(hour => hour[key]))));

        return new(
            title,
            [new(header, names)],
            hours.Length == 1 ? [Column("value", Enumerable.Single)] : [Column("mean", Enumerable.Average), Column("lowest", Enumerable.Min), Column("highest", Enumerable.Max)]);
    }
}
