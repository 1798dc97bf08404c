using System.Text.RegularExpressions;
using Windfall.Inputs.Documents;
using static System.FormattableString;

namespace Windfall.Inputs.Importers;

/// <summary>How a branch's susceptance follows from its data.</summary>
internal enum Susceptance
{
    /// <summary>1 / (x × tap), with phase shifts, as in MATPOWER's DC model.</summary>
    Matpower,

    /// <summary>x / (r² + x²), without taps or shifts, as behind PGLib's published DC costs.</summary>
    Series,
}

/// <summary>Makes a one-hour study of a MATPOWER case: its DC optimal power flow as an auction.</summary>
internal sealed partial class MatpowerImporter
{
    public const int DefaultSteps = 20;

    // Columns, as MATPOWER's manual numbers them.
    private const int BusNumber = 1, BusType = 2, Load = 3, Shunt = 5;
    private const int UnitBus = 1, UnitStatus = 8, MostOutput = 9, LeastOutput = 10;
    private const int From = 1, To = 2, Resistance = 3, Reactance = 4, Rating = 6, Tap = 9, Shift = 10, BranchStatus = 11;
    private const int Isolated = 4;
    private const double LeastReactance = 1e-6;

    /// <summary>An optimal power flow never sheds load, and congestion can lift prices far above the dearest offer.</summary>
    private const int LostLoadFactor = 100;

    private readonly MatpowerFile _file;
    private readonly Dictionary<string, bool> _connected = [];
    private readonly ImportedTable _units = new("id", "bus", "capacity", "price", "must_run"), _demand = new("id", "bus", "quantity", "price"), _lines = new();
    private readonly List<(string Note, string Name)> _assumed = [], _leftOut = [];
    private readonly Dictionary<string, double> _consumption = [];
    private double _totalLoad, _fixedCost, _dearest;

    private MatpowerImporter(string path) => _file = new(path);

    /// <param name="steps">How many offer steps stand for a quadratic cost.</param>
    public static ImportedStudy Import(string path, Susceptance susceptance = Susceptance.Matpower, int steps = DefaultSteps)
    {
        var importer = new MatpowerImporter(path);
        var problems = new ProblemList();
        void Each(string matrix, Action<int, MatrixRow> add)
        {
            foreach (var (index, row) in importer._file.Required(matrix).Index())
            {
                problems.Try(() => add(index, row));
            }
        }

        Each("bus", (_, bus) => importer.AddBus(bus));
        problems.ThrowIfAny();
        string[] ids = importer.UnitIds();
        Each("gen", (index, unit) => importer.AddUnit(ids[index], unit, importer.CostOf(index), steps));
        Each("branch", (index, branch) => importer.AddBranch(Invariant($"l{index + 1}"), branch, susceptance));
        problems.ThrowIfAny();
        return importer._units.Count > 0 && importer._demand.Count > 0 ? importer.Finish(path, susceptance, steps)
            : throw Source.File(path).At(1).Refuse($"the case needs at least one generator in service and one load");
    }

    private void AddBus(MatrixRow row)
    {
        string bus = row.Bus(BusNumber);
        if (!_connected.TryAdd(bus, row[BusType] != Isolated))
        {
            throw row.Origin.Refuse($"mpc.bus: the bus {bus} comes twice");
        }

        double load = row[Load] + row[Shunt];
        if (!_connected[bus])
        {
            _leftOut.Add(("Isolated buses, with all that is connected to them", bus));
        }
        else if (load != 0)
        {
            AddFixedLoad($"d{bus}", bus, load);
            _assumed.AddRange(load < 0 ? [("Negative loads are units that must run, at price 0", $"d{bus}")] : []);
        }
    }

    private void AddFixedLoad(string id, string bus, double load)
    {
        if (load > 0)
        {
            _demand.Add(("id", id), ("bus", bus), ("quantity", load));
            _totalLoad += load;
        }
        else
        {
            _units.Add(("id", id), ("bus", bus), ("capacity", -load), ("price", 0), ("must_run", -load));
        }
    }

    /// <summary>The case's own names if they can serve as ids, else g1, g2, … by row.</summary>
    private string[] UnitIds()
    {
        int count = _file.Required("gen").Count;
        string[] names = [.. _file.Optional("gen_name").Select(row => row.Cells[0].Trim('\'', '"').Trim())];
        return names.Length == count && names.Distinct().Count() == count && names.All(name => UsableName().IsMatch(name) && !MadeUpName().IsMatch(name)) ? names
            : [.. Enumerable.Range(1, count).Select(row => Invariant($"g{row}"))];
    }

    private MatrixRow? CostOf(int index) => _file.Optional("gencost") switch
    {
        [] => null,
        var costs when costs.Count == _file.Optional("gen").Count || costs.Count == 2 * _file.Optional("gen").Count => costs[index],
        var costs => throw costs[0].Origin.Refuse($"mpc.gencost has {costs.Count} rows, but mpc.gen has {_file.Optional("gen").Count}"),
    };

    private void AddUnit(string id, MatrixRow row, MatrixRow? cost, int steps)
    {
        string bus = row.Bus(UnitBus);
        double least = row[LeastOutput], most = row.Unbounded(MostOutput) > Limits.Magnitude ? Math.Max(_totalLoad, least) : row[MostOutput];
        if (!IsConnected(row, UnitBus) || row[UnitStatus] <= 0)
        {
            _leftOut.Add(("Generators out of service", id));
            return;
        }

        if (least > most)
        {
            throw row.Origin.Refuse($"mpc.gen: Pmin ({least}) is above Pmax ({most})");
        }

        var curve = cost is null ? new CostCurve([(0, 0)]) : MatpowerCosts.Curve(cost, least, most, steps);
        var (offer, bids) = (curve.Steps(0, most), curve.Steps(least, Math.Min(most, 0)));
        _fixedCost += curve.At(Math.Min(most, 0));
        _dearest = offer.Concat(bids).Select(step => Math.Abs(step.Price)).Append(_dearest).Max();
        if (!(_dearest <= Limits.Magnitude / LostLoadFactor))
        {
            _dearest = 0;
            throw (cost ?? row).Origin.Refuse($"mpc.gencost: this cost is too steep: the limit is {Limits.Magnitude / LostLoadFactor:N0} per MWh");
        }

        _assumed.AddRange(curve.IsLowered ? [("Costs whose slope falls somewhere are lowered until it only rises", id)] : []);
        _assumed.AddRange(least < 0 ? [("Output below zero is demand that bids the unit's marginal cost, so it counts in welfare and not in energy_cost", id)] : []);
        _assumed.AddRange(most != row.Unbounded(MostOutput) ? [("Units without an upper limit can serve the whole load", id)] : []);
        _leftOut.AddRange(least == 0 && most == 0 ? [("Generators without real power", id)] : []);
        if (offer.Count > 0)
        {
            _units.Add([("id", id), ("bus", bus), ("must_run", Math.Max(least, 0)), .. Cell.Offer(offer)]);
        }

        foreach (var (index, bid) in bids.Index())
        {
            string load = Invariant($"{id}_load{index + 1}");
            _demand.Add(("id", load), ("bus", bus), ("quantity", bid.Quantity), ("price", bid.Price));
            _consumption[load] = bid.Price;
        }

        if (most < 0)
        {
            AddFixedLoad($"{id}_load0", bus, -most);
        }
    }

    private void AddBranch(string id, MatrixRow row, Susceptance susceptance)
    {
        double r = row[Resistance], x = row[Reactance];
        double reactance = susceptance == Susceptance.Matpower ? x * (row[Tap] == 0 ? 1 : row[Tap]) : r == 0 ? x : (r * r + x * x) / x;
        if (!(IsConnected(row, From) & IsConnected(row, To)) || row[BranchStatus] <= 0)
        {
            _leftOut.Add(("Branches out of service", id));
            return;
        }

        if (row[From] == row[To] || Math.Abs(reactance) > Limits.Magnitude)
        {
            _leftOut.Add(("Branches that carry no DC flow", id));
            return;
        }

        if (Math.Abs(reactance) < LeastReactance)
        {
            reactance = LeastReactance;
            _assumed.Add((Invariant($"Branches without reactance get {LeastReactance:0.######} p.u."), id));
        }

        double? capacity = row.Unbounded(Rating) is var rating && rating is > 0 and <= Limits.Magnitude ? rating
            : rating >= 0 ? null : throw row.Origin.Refuse($"mpc.branch: rateA must not be negative, but is {rating}");
        string from = row.Bus(From);
        if (row[Shift] != 0 && susceptance == Susceptance.Matpower)
        {
            (from, reactance) = (AddPhaseShift(id, row, reactance / 2), reactance / 2);
        }
        else if (row[Shift] != 0)
        {
            _leftOut.Add(("Phase shifts, as in PGLib's DC model", id));
        }

        _lines.Add(("id", id), ("from", from), ("to", row.Bus(To)), ("reactance", reactance), ("capacity", capacity));
    }

    /// <summary>
    /// A shift acts like a fixed transfer beside the branch. Putting it beside the first half alone leaves the second
    /// half with the real flow, so that the rating still applies to it.
    /// </summary>
    /// <returns>The bus between the halves.</returns>
    private string AddPhaseShift(string id, MatrixRow row, double reactance)
    {
        string middle = $"{id}_shift";
        double baseMva = _file.Required("baseMVA") is [var given] ? given[1] : throw row.Origin.Refuse($"a phase shift needs mpc.baseMVA to be one number");
        double transfer = baseMva * double.DegreesToRadians(row[Shift]) / reactance;
        if (Math.Abs(transfer) is not (> 0 and <= Limits.Magnitude))
        {
            throw row.Origin.Refuse($"mpc.branch: this phase shift drives {transfer} MW: check its reactance and mpc.baseMVA");
        }

        _lines.Add(("id", middle), ("from", row.Bus(From)), ("to", middle), ("reactance", reactance));
        AddFixedLoad($"{middle}_from", row.Bus(From), -transfer);
        AddFixedLoad($"{middle}_to", middle, transfer);
        _assumed.Add(("A phase shifter is a bus of its own with a fixed injection and an equal load, which give its exact flow but also count in totals and welfare", id));
        return middle;
    }

    private bool IsConnected(MatrixRow row, int column) =>
        _connected.TryGetValue(row.Bus(column), out bool connected) ? connected : throw row.Origin.Refuse($"{row.Matrix}: the bus {row.Bus(column)} is not in mpc.bus");

    private ImportedStudy Finish(string path, Susceptance susceptance, int steps)
    {
        static IEnumerable<string> Notes(List<(string Note, string Name)> notes) => notes.GroupBy(note => note.Note, note => note.Name).SelectMany(same => ImportedStudy.Note(same.Key, [.. same]));

        string[] assumptions =
        [
            $"Flow is lossless DC, with susceptance {(susceptance == Susceptance.Series ? "x / (r² + x²)" : "1 / (x × tap)")}, within rateA. Load is Pd + Gs, and inelastic.",
            _file.Optional("gencost").Count == 0 ? "The case has no costs, so every offer has price 0."
                : Invariant($"Every unit in service runs at Pmin or more. A quadratic cost is {steps} steps from Pmin to Pmax, exact at their ends."),
            .. Notes(_assumed),
        ];
        string[] leftOut =
        [
            "Reactive power, voltages, losses, angle limits, ramps and start-up costs.",
            .. Math.Abs(_fixedCost) > 1e-6 ? [Invariant($"Costs that do not depend on output: add {_fixedCost:0.###} an hour to energy_cost{(_consumption.Count > 0 ? ", and subtract what the units below zero consume at their bid prices," : "")} to compare it with an optimal power flow.")] : Array.Empty<string>(),
            .. Notes(_leftOut),
            .. ImportedStudy.Note("Other fields", [.. _file.OtherFields.Except(["version", "gen_name"]).Select(name => name == "dcline" ? "dcline (DC lines)" : name)]),
        ];
        Dictionary<string, ImportedTable> tables = new() { ["conventional.csv"] = _units, ["demand.csv"] = _demand };
        if (_lines.Count > 0)
        {
            tables["lines.csv"] = _lines;
        }

        string body = $"""
            {string.Join('\n', tables.Keys.Select(name => $"{Path.GetFileNameWithoutExtension(name)}: {name}"))}
            market:
              design: auction
              value_of_lost_load: {Cell.Format(Math.Max(4000, Math.Ceiling(LostLoadFactor * _dearest)))}
            """;
        string summary = Invariant($"The MATPOWER case {Path.GetFileName(path)}: {_connected.Count} buses, {_units.Count} units, {_demand.Count} loads and {_lines.Count} lines.");
        return new(Path.GetFileNameWithoutExtension(path), summary, assumptions, leftOut, body, tables) { Objective = _consumption.Count > 0 ? new(_fixedCost, _consumption) : null };
    }

    [GeneratedRegex(@"^[\p{L}\p{N}][\w ./-]{0,99}$")]
    private static partial Regex UsableName();

    [GeneratedRegex(@"^(?:d[\d.]+|.*_load\d+|l\d+_shift.*|totals?|summe|sum|gesamt)$", RegexOptions.IgnoreCase)]
    private static partial Regex MadeUpName();
}
