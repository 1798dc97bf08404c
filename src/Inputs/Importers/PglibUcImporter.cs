using Windfall.Inputs.Documents;
using static System.FormattableString;

namespace Windfall.Inputs.Importers;

/// <summary>Makes a study of a case of PGLib-UC, the unit commitment benchmark of Knueven, Ostrowski and Watson.</summary>
internal sealed class PglibUcImporter
{
    private const string HoursFile = "hours.csv", Least = "power_output_minimum", Most = "power_output_maximum", Costs = "piecewise_production";

    /// <summary>So high that no start is saved by shedding, and low enough for solvers to still tell costs apart.</summary>
    private const double ValueOfLostLoad = 1e6;

    /// <summary>Stands for an amount that is 0 in the benchmark, where a study's key means something else by 0.</summary>
    private const double Trace = 1e-6;

    /// <summary>MW by which the file's rounded figures may disagree.</summary>
    private const double Rounding = 0.011;

    private static readonly string[] Sections = ["time_periods", "demand", "reserves", "thermal_generators", "renewable_generators"];
    private static readonly string[] RenewableKeys = ["name", Least, Most];
    private static readonly string[] ThermalKeys =
    [
        .. RenewableKeys, Costs, "must_run", "ramp_up_limit", "ramp_down_limit", "ramp_startup_limit", "ramp_shutdown_limit",
        "time_up_minimum", "time_down_minimum", "power_output_t0", "unit_on_t0", "time_up_t0", "time_down_t0", "startup",
    ];

    private readonly JsonRecord _case;
    private readonly int _periods;
    private readonly ImportedTable _units = new("id", "capacity", "price");
    private readonly List<(string Column, double[] Values)> _series = [];
    private readonly HashSet<string> _ids = [];
    private readonly List<string> _lowered = [], _raised = [], _oddStarts = [];

    private PglibUcImporter(string path)
    {
        var document = JsonReader.Read(path);
        _case = document is MapNode map && (map["time_periods"] ?? map["thermal_generators"]) is not null ? new(map, "")
            : throw document.Origin.Refuse($"this is not a PGLib-UC case, which has time_periods, demand, reserves and thermal_generators");
        _periods = _case.Whole("time_periods", 1, Limits.HorizonHours);
    }

    public static ImportedStudy Import(string path) => new PglibUcImporter(path).ToStudy(Path.GetFileNameWithoutExtension(path));

    private ImportedStudy ToStudy(string name)
    {
        string demand = Series("demand", _case.Numbers("demand", _periods)), reserve = Series("reserve", _case.Numbers("reserves", _periods));
        var thermal = _case.Named("thermal_generators") is [_, ..] some ? some : throw _case.Refuse("thermal_generators", $"is empty, so there is nothing to commit");
        var renewable = _case.Map["renewable_generators"] is null ? [] : _case.Named("renewable_generators");
        thermal.ForEach(unit => AddThermal(NewId(unit), unit.Record));
        renewable.ForEach(unit => AddRenewable(NewId(unit), unit.Record));

        ImportedTable hours = new();
        for (int hour = 0; hour < _periods; hour++)
        {
            hours.Add([("hour", hour + 1), .. _series.Select(series => (Cell)(series.Column, series.Values[hour]))]);
        }

        string body = Invariant($"""
            conventional: conventional.csv
            demand:
              - id: {Enumerable.Range(1, _ids.Count + 1).Select(number => number == 1 ? "load" : Invariant($"load{number}")).First(id => !_ids.Contains(id))}
                quantity: {demand}
            market:
              design: co-optimized
              horizon: {_periods}
              reserve_up: {reserve}
              value_of_lost_load: {ValueOfLostLoad}
            simulation:
              # Nothing is uncertain.
              scenarios: 1
            """);
        string[] assumptions =
        [
            "The data are those of PGLib-UC (Knueven, Ostrowski and Watson, CC BY 4.0), which asks for credit in publications.",
            "All periods are hours and clear as one horizon on one node. The cost of that day in windfall clear is the benchmark's objective, within market.gap.",
            Invariant($"The benchmark must meet demand. Here demand bids a value_of_lost_load of {ValueOfLostLoad:N0}, which is not from the data: the cost is the objective only if nothing is unserved."),
            "The reserve requirement must be met. Thermal units offer all their range above the minimum as up reserve, at price 0.",
            "A unit's first cost segment is carried down to 0 MW, and no_load_cost makes up the cost at its minimum, so it may be negative.",
            "Renewable units are certain and free, and produce between their hourly least and most.",
            .. ImportedStudy.Note("Costs whose slopes fall are lowered to the highest curve whose slopes rise, as in the benchmark", _lowered),
            .. ImportedStudy.Note("Units that are on below their minimum before the first period start from that minimum, which eases their first ramp", _raised),
            .. ImportedStudy.Note("A start costs what the hours off say, where the benchmark may charge another entry: start costs that fall, or whose first lag is above the minimum time down", _oddStarts),
        ];
        string[] leftOut =
        [
            .. ImportedStudy.Note(
                "Sections that the benchmark does not define, so the cost may not be this file's objective", Unknown([_case], Sections)),
            .. ImportedStudy.Note(
                "Keys of units that the benchmark does not define",
                [.. Unknown(thermal.Select(unit => unit.Record), ThermalKeys).Union(Unknown(renewable.Select(unit => unit.Record), RenewableKeys))]),
        ];
        return new(
            name, Invariant($"PGLib-UC {name}: {thermal.Count} thermal and {renewable.Count} renewable units over {_periods} hours."),
            assumptions, leftOut, body,
            new Dictionary<string, ImportedTable> { ["conventional.csv"] = _units, [HoursFile] = hours });
    }

    private static string[] Unknown(IEnumerable<JsonRecord> records, string[] known) =>
        [.. records.SelectMany(record => record.Map.Entries).Select(entry => entry.Key).Except(known)];

    private string NewId((string Name, JsonRecord Record) unit) => unit.Name.Trim() is { Length: > 0 and <= Limits.NameLength } id && _ids.Add(id) ? id
        : throw unit.Record.Map.Origin.Refuse($"the name {Suggestion.Quote(unit.Name)} is empty, too long, or that of another unit too");

    private void AddThermal(string id, JsonRecord unit)
    {
        double most = unit.Number(Most), least = unit.Number(Least) is var given && given <= most ? given : throw unit.Refuse(Least, $"is {given}, above the {Most} of {most}");
        var curve = Curve(unit, least, most);
        var steps = curve.Steps(0, most);
        int minDown = unit.Whole("time_down_minimum");
        if (curve.IsLowered)
        {
            _lowered.Add(id);
        }

        double Limit(string key) => unit.Number(key) is var limit && limit >= least - Rounding ? Math.Max(limit, least)
            : throw unit.Refuse(key, $"is {limit}, below the {Least} of {least}, so the unit could never do so");

        // An hour is the least time in any state, and saying so makes the unit a committed one whatever its costs.
        _units.Add([
            ("id", id), ("min_output", least), ("no_load_cost", curve.At(0)), Cell.Starts(Starts(id, unit, minDown)),
            ("min_up", Math.Max(unit.Whole("time_up_minimum"), 1)), ("min_down", minDown),
            ("ramp_up", unit.Number("ramp_up_limit")), ("ramp_down", unit.Number("ramp_down_limit")),
            ("start_output", Limit("ramp_startup_limit")), ("stop_output", Limit("ramp_shutdown_limit")), .. InitialState(id, unit, least, most),
            ("must_run", unit.Flag("must_run") ? Math.Min(Math.Max(least, Trace), most) : null), ("reserve_up", most - least),
            .. Cell.Offer(steps.Count > 0 ? steps : [new(0, 0)])]);
    }

    private static CostCurve Curve(JsonRecord unit, double least, double most)
    {
        List<(double Output, double Cost)> points = [.. unit.Rows(Costs).Select(point => (point.Number("mw"), point.Number("cost", -Limits.Magnitude)))];
        if (points.Count == 0 || Math.Abs(points[0].Output - least) > Rounding || Math.Abs(points[^1].Output - most) > Rounding
            || points.Zip(points.Skip(1)).Any(pair => pair.Second.Output < pair.First.Output))
        {
            throw unit.Refuse(Costs, $"its mw must rise from the {Least} of {least} to the {Most} of {most}");
        }

        // The benchmark counts output from the first point, and takes the cheaper of two points at one output.
        return new([.. points.Order().Select(point => (point.Output - points[0].Output + least, point.Cost))]);
    }

    private List<StartCost> Starts(string id, JsonRecord unit, int minDown)
    {
        var starts = unit.Rows("startup").ConvertAll(start => new StartCost(start.Whole("lag"), start.Number("cost")));
        var pairs = starts.Zip(starts.Skip(1)).ToList();
        if (starts.Count == 0 || pairs.Exists(pair => pair.Second.After <= pair.First.After))
        {
            throw unit.Refuse("startup", $"needs at least one entry, and rising lags");
        }

        if (pairs.Exists(pair => pair.Second.Cost < pair.First.Cost) || (pairs.Count > 0 && starts[0].After > Math.Max(minDown, 1)))
        {
            _oddStarts.Add(id);
        }

        return starts;
    }

    private Cell[] InitialState(string id, JsonRecord unit, double least, double most)
    {
        const string Output = "power_output_t0";
        if (!unit.Flag("unit_on_t0"))
        {
            return [("initial_output", 0), ("initial_hours", -Math.Max(unit.Whole("time_down_t0"), Trace))];
        }

        double output = unit.Number(Output) is var given && given <= most + Rounding ? given : throw unit.Refuse(Output, $"is {given}, above the {Most} of {most}");
        if (output < least - Rounding)
        {
            _raised.Add(id);
        }

        return [("initial_output", Math.Clamp(output, least, most)), ("initial_hours", Math.Max(unit.Whole("time_up_t0"), Trace))];
    }

    private void AddRenewable(string id, JsonRecord unit)
    {
        double[] least = unit.Numbers(Least, _periods), most = unit.Numbers(Most, _periods);
        foreach (int hour in Enumerable.Range(0, _periods).Where(hour => least[hour] > most[hour]))
        {
            throw unit.Refuse(Least, $"is {least[hour]} in period {hour + 1}, above the {Most} of {most[hour]}");
        }

        string capacity = Series($"{id} most", most);
        _units.Add(("id", id), ("capacity", capacity), ("price", 0), ("must_run", least.Max() == 0 ? "" : least.SequenceEqual(most) ? capacity : Series($"{id} least", least)));
    }

    /// <summary>Adds a column to the file of hours, and returns how the study refers to it.</summary>
    private string Series(string column, double[] values)
    {
        _series.Add((column, values));
        return $"{{file: {HoursFile}, column: {ImportedStudy.Quote(column)}, time: none, minutes: 60}}";
    }
}
