using System.Text.Json;

namespace Windfall.Client.Presentation;

/// <summary>What <c>clear</c> found.</summary>
internal static class ClearDigest
{
    /// <summary>Over several hours, prices are averaged and the rest is added up.</summary>
    private static readonly (string Header, Func<ClearedHour, double> Figure, bool IsPrice)[] Figures =
    [
        ("welfare", hour => hour.Welfare, false),
        ("energy cost", hour => hour.EnergyCost, false),
        ("reserve cost", hour => hour.ReserveCost, false),
        ("conventional", hour => hour.Totals.Conventional, false),
        ("wind", hour => hour.Totals.Wind, false),
        ("demand", hour => hour.Totals.Demand, false),
        ("unserved", hour => hour.Totals.Unserved, false),
        ("reserve up", hour => hour.Totals.ReserveUp, false),
        ("reserve down", hour => hour.Totals.ReserveDown, false),
        ("up price", hour => hour.Prices.ReserveUp, true),
        ("down price", hour => hour.Prices.ReserveDown, true),
    ];

    public static Digest Of(IReadOnlyList<ClearPoint> points)
    {
        SweepLayout sweep = new(points);
        string hours = Words.Count(points.Select(point => point.Hours.Count), "hour");
        string scope = $"{Words.Common(points.Select(point => point.Design), "designs")}, day-ahead clearing of {hours}";
        return points is [ClearPoint only]
            ? new($"{scope}.", [.. Findings(only.Hours)], [.. Tables(only.Hours)])
            : new($"{scope} at each of {points.Count} points.", [], [sweep.Table($"The market over {hours} (MWh; prices are means)", Columns([.. points.Select(point => point.Hours)]))]);
    }

    private static IEnumerable<string> Findings(IReadOnlyList<ClearedHour> hours)
    {
        string[] prices = [.. hours.SelectMany(hour => hour.Prices.Energy.Values).Order().Select(Amount.Text).Distinct()];
        string price = prices is [string only] ? only : $"{prices[0]} to {prices[^1]}";
        yield return $"{Amount.Text(hours.Sum(hour => hour.Totals.Demand))} MWh clear at {price} per MWh, {Amount.Text(hours.Sum(hour => hour.Totals.Wind))} of them from wind. "
            + $"Welfare is {Amount.Text(hours.Sum(hour => hour.Welfare))}.";

        Amount unserved = new(hours.Sum(hour => hour.Totals.Unserved));
        if (!unserved.IsZero)
        {
            yield return $"{unserved} MWh of inelastic demand are not served.";
        }
    }

    private static IEnumerable<TextTable> Tables(IReadOnlyList<ClearedHour> hours)
    {
        TextColumn[] market = [.. Columns([.. hours.Select(hour => (ClearedHour[])[hour])])];
        yield return hours.Count == 1
            ? new("The market (MW; prices per MWh or MW)", [new("figure", [.. market.Select(column => column.Header)])], [new("value", [.. market.Select(column => column.Cells[0])], IsNumeric: true)])
            : new("The market (MW; prices per MWh or MW)", [new("hour", [.. Enumerable.Range(1, hours.Count).Select(hour => $"{hour}")])], market);

        string[] ids = [.. hours[0].Schedule.Keys.Order(Names.Order)];
        (string Header, Func<ScheduleEntry, double?> Figure)[] schedule =
            [("energy", entry => entry.Energy), ("reserve up", entry => entry.ReserveUp), ("reserve down", entry => entry.ReserveDown), ("make-whole", entry => entry.MakeWhole)];
        yield return new(
            hours.Count == 1 ? "Schedule (MW)" : "Schedule (MWh over all hours)",
            [new("id", ids)],
            [.. schedule.SelectMany(column => UnlessZero(column.Header, [.. ids.Select(id => hours.Sum(hour => column.Figure(hour.Schedule[id])))]))]);

        if (hours[0].Prices.Energy.Count > 1)
        {
            yield return ByName("Nodal prices (per MWh)", "bus", [.. hours.Select(hour => hour.Prices.Energy)]);
        }

        if (hours[0].Flows.Count > 0)
        {
            yield return ByName("Flows (MW)", "line", [.. hours.Select(hour => hour.Flows)]);
        }
    }

    /// <param name="rows">The hours that each row stands for.</param>
    private static IEnumerable<TextColumn> Columns(IReadOnlyList<ClearedHour>[] rows)
    {
        TextColumn Price(string header, Func<IEnumerable<double>, double> overBuses) =>
            TextColumn.Of(header, rows.Select(hours => (double?)hours.Average(hour => overBuses(hour.Prices.Energy.Values))));

        (TextColumn lowest, TextColumn highest) = (Price("lowest price", Enumerable.Min), Price("highest price", Enumerable.Max));
        IEnumerable<TextColumn> prices = lowest.Cells.SequenceEqual(highest.Cells) ? [lowest with { Header = "energy price" }] : [lowest, highest];
        IEnumerable<TextColumn> figures = Figures.SelectMany(column =>
            UnlessZero(column.Header, [.. rows.Select(hours => (double?)(column.IsPrice ? hours.Average(column.Figure) : hours.Sum(column.Figure)))]));

        // A design's own figures have no meaning that holds across hours.
        IEnumerable<TextColumn> details = rows.Any(hours => hours.Count > 1) ? [] :
            from key in rows.SelectMany(hours => hours[0].Details).Where(entry => entry.Value?.GetValueKind() == JsonValueKind.Number).Select(entry => entry.Key).Distinct()
            select TextColumn.Of(key, rows.Select(hours => hours[0].Details[key] is { } value && value.GetValueKind() == JsonValueKind.Number ? (double?)value : null));
        return [.. prices, .. figures, .. details];
    }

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
