using System.Globalization;
using Windfall.Inputs.Series;
using static System.FormattableString;

namespace Windfall.Inputs.Importers;

/// <summary>Makes a study of the Reliability Test System of the Grid Modernization Laboratory Consortium.</summary>
internal sealed class RtsGmlcImporter
{
    private const string DayAhead = RtsGmlcData.DayAhead, RealTime = RtsGmlcData.RealTime;
    private const int ReserveMinutes = 10;

    private readonly RtsGmlcData _data;
    private readonly RtsGmlcLinking _linking;
    private readonly ImportedTable _units = new("id", "bus", "capacity", "price"), _wind = new(), _demand = new(), _lines = new(), _stores = new();

    private readonly ImportedTable _buses = new(), _links = new();

    /// <summary>By file and column: the series that add up to it, and the most that it may be.</summary>
    private readonly OrderedDictionary<string, OrderedDictionary<string, (HourlySeries[] Parts, double Most)>> _series = [];

    private readonly List<string> _leftOut = [], _lowered = [];

    private readonly bool _withTrips;

    /// <summary>Null unless units are to name their fuels.</summary>
    private readonly RtsGmlcFuels? _fuels;

    private RtsGmlcImporter(string folder, RtsGmlcLinking linking, bool withTrips, bool withFuels)
    {
        _data = new(folder);
        _linking = linking;
        _withTrips = withTrips;
        _fuels = withFuels ? new() : null;
    }

    private bool IsLinked => _linking != RtsGmlcLinking.None;

    private bool Commits => _linking == RtsGmlcLinking.Commitment;

    private string[] Assumptions =>
    [
        "The data are those of DOE/NREL/ALLIANCE, whose notice comes with RTS-GMLC and asks for credit in publications.",
        Commits ? RtsGmlcLinks.CommitmentAssumed : "There is no commitment: thermal units have no minimum output. Their offers follow the highest curve of rising prices that stays "
            + "on or below their cost (heat rates × fuel price, plus VOM), so the cost of running at minimum is spread over their output.",
        .. ImportedStudy.Note("Costs whose slopes fall are lowered to the highest curve whose slopes rise", _lowered),
        .. IsLinked ? [RtsGmlcLinks.RampsAssumed, RtsGmlcLinks.StorageAssumed] : Array.Empty<string>(),
        "Units of the categories that may hold reserve offer ten minutes of their ramp both ways, at price 0: the data give no reserve prices, "
            + "so reserve is priced at the energy profit that it displaces. Hydro, solar and wind offer none.",
        "All up products (spinning, regulation, flexibility) add up to one system-wide requirement, and likewise all down products. "
            + "It may be missed at reserve_shortfall_price, which is not from the data.",
        "Hydro and solar offer their day-ahead series as hourly capacity at price 0, are certain, and may be curtailed." + (IsLinked ? "" : " Concentrating solar offers its inflow, up to its rating."),
        "Each area's day-ahead load is shared among its buses in proportion to their MW Load. It is inelastic and certain.",
        "Wind farms bid their day-ahead series. Their actual output is the hourly mean of the real-time series.",
        "In real time the TSO may also use offered reserve that was not bought (free_bids).",
        "The areas are zones. The market is nodal until market.grid says zonal or flow-based.",
        .. _links.Count > 0 ? ["A DC branch is a lossless link that carries up to its MW Load either way."] : Array.Empty<string>(),
        .. _withTrips
            ? ["A unit's trip_rate is one over its mean time to failure. A trip lasts an hour, after which the market is taken to have replaced it."]
            : Array.Empty<string>(),
        .. _fuels is null ? [] : RtsGmlcFuels.Assumptions(Commits),
        "Flow is lossless DC within the continuous ratings, with reactance X × transformer ratio. Times are the data's own, without clock changes.",
    ];

    /// <param name="withLinks">Whether DC branches become links.</param>
    /// <param name="withTrips">Whether units fail as often as their mean times to failure say.</param>
    /// <param name="withFuels">Whether units name a fuel and heat rates, in place of prices that hold them.</param>
    public static ImportedStudy Import(
        string folder, RtsGmlcLinking linking = RtsGmlcLinking.None, bool withLinks = false, bool withTrips = false, bool withFuels = false) =>
        new RtsGmlcImporter(folder, linking, withTrips, withFuels).Import(withLinks);

    private ImportedStudy Import(bool withLinks)
    {
        var products = _data.Rows("reserves.csv", "Reserve Product");
        var eligible = products.SelectMany(product => product["Eligible Device SubCategories"].Trim('(', ')').Split(',', StringSplitOptions.TrimEntries)).ToHashSet();
        _data.Rows("gen.csv", "GEN UID").ForEach(unit => AddUnit(unit, eligible));
        var buses = _data.Rows("bus.csv", "Bus ID");
        AddLoads(buses);
        _data.Rows("branch.csv", "UID").ForEach(AddLine);
        buses.ForEach(AddBus);
        if (withLinks)
        {
            _data.Rows("dc_branch.csv", "UID").ForEach(AddLink);
        }

        (string Key, ImportedTable Rows)[] further = [("links", _links), ("storage", _stores), ("fuels", _fuels?.Table ?? new())];
        further = Array.FindAll(further, table => table.Rows.Count > 0);
        string body = $"""
            conventional: conventional.csv
            wind: wind.csv
            demand: demand.csv
            lines: lines.csv
            buses: buses.csv{string.Concat(further.Select(table => $"\n{table.Key}: {table.Key}.csv"))}
            market:
              design: co-optimized
              reserve_up: {Requirement(products, "Up")}
              reserve_down: {Requirement(products, "Down")}
              reserve_shortfall_price: 1000
            uncertainty:
              distribution: history  # or replay, for the year as it happened
            settlement:
              rule: activation
              free_bids: true
            simulation:
              # Each scenario is the whole period. For a closer look at one day, set start, hours: 24 and more scenarios.
              scenarios: 10
            """;
        var timeline = Timeline.SharedBy(_series.Values.SelectMany(columns => columns.Values).SelectMany(column => column.Parts))
            ?? throw new StudyException("timeseries_pointers.csv", "it points to no series with Year, Month, Day and Period");
        Dictionary<string, ImportedTable> tables = new() { ["conventional.csv"] = _units, ["wind.csv"] = _wind, ["demand.csv"] = _demand, ["lines.csv"] = _lines };
        tables["buses.csv"] = _buses;
        Array.ForEach(further, table => tables[$"{table.Key}.csv"] = table.Rows);
        foreach (var (file, columns) in _series)
        {
            tables[file] = Tabulate(columns, timeline);
        }

        string summary = Invariant($"RTS-GMLC: {buses.Count} buses, {_units.Count} units, {_wind.Count} wind farms{(IsLinked ? $", {_stores.Count} stores" : "")} and {_lines.Count} lines, over {timeline.Length} hours from {timeline.Start:yyyy-MM-dd}.");
        string outagesAndLosses =
            (_withTrips ? "repairs" : "outages (see --trips)") + ", losses" + (withLinks ? "" : ", DC branches (see --links)");
        string[] leftOut =
        [
            !IsLinked ? $"Start-up costs, minimum up and down times, ramps between hours, {outagesAndLosses} and the storage of concentrating solar."
                : (Commits ? "Shutdown costs" : "Start-up costs, minimum up and down times") + $", {outagesAndLosses}, hydro reservoirs, and the minimum output and starts of concentrating solar.",
            .. ImportedStudy.Note(IsLinked ? "Units without real power" : "Storage and units without real power", _leftOut),
        ];
        return new("rts-gmlc", summary, Assumptions, leftOut, body, tables);
    }

    private void AddUnit(SourceRow unit, HashSet<string> eligible)
    {
        string id = unit["GEN UID"], type = unit["Unit Type"].ToUpperInvariant();
        double capacity = unit.Number("PMax MW");
        Cell[] place = [("id", id), ("bus", unit["Bus ID"])];
        if (capacity == 0 || (type == "STORAGE" && !IsLinked))
        {
            _leftOut.Add(id);
        }
        else if (IsLinked && type is "STORAGE" or "CSP")
        {
            _stores.Add([.. place, .. RtsGmlcLinks.Store(unit, Reservoirs(id), charges: type == "STORAGE"), ("inflow", Inflow(id) is { } inflow ? Series("inflow.csv", id, [inflow]) : "")]);
        }
        else if (type == "WIND")
        {
            _wind.Add([.. place, ("capacity", capacity),
                ("forecast", Series("wind-forecast.csv", id, [Needed(unit, DayAhead, id, "PMax MW")], capacity)),
                ("actual", Series("wind-actual.csv", id, [Needed(unit, RealTime, id, "PMax MW")]))]);
        }
        else if ((type == "CSP" ? Inflow(id) : _data.Series(DayAhead, id, "PMax MW")) is { } available)
        {
            _units.Add([.. place, ("capacity", Series("capacity.csv", id, [available], type == "CSP" ? capacity : double.PositiveInfinity)),
                ("price", 0), .. TripRate(unit)]);
        }
        else
        {
            double reserve = eligible.Contains(unit["Category"]) ? Math.Min(capacity, ReserveMinutes * unit.Number("Ramp Rate MW/Min")) : 0;
            var cost = Cost(unit, capacity, unit.Number(RtsGmlcFuels.Price), unit.Number("VOM"));
            _lowered.AddRange(Commits && cost.IsLowered ? [id] : []);
            _units.Add([
                .. place, ("reserve_up", reserve), ("reserve_down", reserve), .. IsLinked ? RtsGmlcLinks.Ramps(unit) : [], .. Commits ? RtsGmlcLinks.Commitment(unit, cost) : [],
                .. TripRate(unit), .. _fuels?.Offer(unit, Cost(unit, capacity, fuelPrice: 1, others: 0).Steps(0, capacity))
                    ?? Cell.Offer(cost.Steps(0, capacity))]);
        }
    }

    /// <summary>A mean time of 0 stands for a unit that never fails.</summary>
    private Cell[] TripRate(SourceRow unit) =>
        _withTrips && unit.Number("MTTF Hr") is > 0 and var hours ? [("trip_rate", Math.Min(1 / hours, 1))] : [];

    private IEnumerable<SourceRow> Reservoirs(string id) => _data.Rows("storage.csv", "GEN UID").Where(store => store["GEN UID"] == id);

    /// <summary>The pointer names the plant's heat store, and the file's column the plant.</summary>
    private HourlySeries? Inflow(string id) => Reservoirs(id).Select(store => store["Storage"]).Append(id)
        .Select(name => _data.Series(DayAhead, name, "Natural_Inflow", column: id)).FirstOrDefault(series => series is not null);

    /// <summary>Heat rates are in BTU/kWh and fuel prices per MMBTU. A committed unit's curve begins at its minimum.</summary>
    /// <param name="others">Per MWh.</param>
    private CostCurve Cost(SourceRow unit, double capacity, double fuelPrice, double others)
    {
        List<(double Output, double Cost)> points = [(0, 0)];
        for (int point = 0; point == 0 || unit.Has(Invariant($"Output_pct_{point}")); point++)
        {
            double output = capacity * unit.Number(Invariant($"Output_pct_{point}"));
            if (output > points[^1].Output)
            {
                double price = unit.Number(point == 0 ? "HR_avg_0" : Invariant($"HR_incr_{point}")) * fuelPrice / 1000 + others;
                points.Add((output, points[^1].Cost + price * (output - points[^1].Output)));
            }
        }

        return new(Commits && points.Count > 1 ? points[1..] : points);
    }

    private void AddLoads(List<SourceRow> buses)
    {
        foreach (var area in buses.Where(bus => bus.Number("MW Load") > 0).GroupBy(bus => bus["Area"]))
        {
            var load = Needed(area.First(), DayAhead, area.Key, "MW Load");
            double total = area.Sum(bus => bus.Number("MW Load"));
            foreach (var bus in area)
            {
                _demand.Add(("id", $"d{bus["Bus ID"]}"), ("bus", bus["Bus ID"]), ("quantity", Series("load.csv", $"area {area.Key}", [load], scale: bus.Number("MW Load") / total)));
            }
        }
    }

    private void AddBus(SourceRow bus)
    {
        Cell[] place = bus.Has("lng") && bus.Has("lat") ? [("x", bus.Degrees("lng")), ("y", bus.Degrees("lat"))] : [];
        _buses.Add([("id", bus["Bus ID"]), ("zone", bus["Area"]), .. place]);
    }

    private void AddLink(SourceRow branch) =>
        _links.Add(("id", branch["UID"]), ("from", branch["From Bus"]), ("to", branch["To Bus"]), ("capacity", branch.Number("MW Load")));

    private void AddLine(SourceRow branch) => _lines.Add(
        ("id", branch["UID"]), ("from", branch["From Bus"]), ("to", branch["To Bus"]),
        ("reactance", branch.Number("X") * (branch.Number("Tr Ratio") is var ratio and > 0 ? ratio : 1)), ("capacity", branch.Number("Cont Rating")));

    private string Requirement(List<SourceRow> products, string direction)
    {
        HourlySeries[] parts = [.. products.Where(product => direction.Equals(product["Direction"], StringComparison.OrdinalIgnoreCase))
            .Select(product => Needed(product, DayAhead, product["Reserve Product"], "Requirement"))];
        return parts.Length == 0 ? "0" : Series("reserve.csv", direction.ToLowerInvariant(), parts);
    }

    private HourlySeries Needed(SourceRow owner, string simulation, string name, string parameter) => _data.Series(simulation, name, parameter)
        ?? throw owner.Origin.Refuse($"timeseries_pointers.csv has no {simulation} series of {parameter} for {Suggestion.Quote(name)}");

    /// <summary>Adds a column to one of the study's files, and returns how the study refers to it.</summary>
    private string Series(string file, string column, HourlySeries[] parts, double most = double.PositiveInfinity, double scale = 1)
    {
        _series.TryAdd(file, []);
        _series[file][column] = (parts, most);
        return $"{{file: {file}, column: {ImportedStudy.Quote(column)}{(scale == 1 ? "" : $", scale: {Cell.Format(scale)}")}}}";
    }

    private static ImportedTable Tabulate(OrderedDictionary<string, (HourlySeries[] Parts, double Most)> columns, Timeline timeline)
    {
        var table = new ImportedTable();
        for (int hour = 0; hour < timeline.Length; hour++)
        {
            table.Add([
                ("time", timeline.TimeOf(hour).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)),
                .. columns.Select(column => (Cell)(column.Key, Math.Min(column.Value.Most, column.Value.Parts.Sum(part => ValueAt(part, hour, timeline)))))]);
        }

        return table;
    }

    private static double ValueAt(HourlySeries series, int hour, Timeline timeline) => series.On(timeline) is { } values && hour < values.Values.Length && !double.IsNaN(values[hour])
        ? values[hour] : throw series.OriginOf(hour, timeline).Refuse($"{Suggestion.Quote(series.Column)} has no value for {Timeline.Show(timeline.TimeOf(hour))}");
}
