namespace Windfall.Inputs.Importers;

/// <summary>How much of what ties hours together an import of RTS-GMLC takes.</summary>
internal enum RtsGmlcLinking
{
    None,
    RampsAndStorage,
    Commitment,
}

/// <summary>The columns that tie the hours of RTS-GMLC's units and stores together.</summary>
internal static class RtsGmlcLinks
{
    public const string RampsAssumed = "Thermal units may change their output by sixty minutes of their ramp rate in an hour, and reserve that they hold uses that ramp. "
        + "The data give no state before the first hour, so it is free of ramps.";

    public const string CommitmentAssumed = "Thermal units are committed, with their minimum output and minimum times up and down. Their cost is heat rates × fuel price, plus VOM: "
        + "its first segment is carried down to 0 MW, and no_load_cost makes up the cost at the minimum. A start costs its hot, warm or cold heat × fuel price, "
        + "plus the non-fuel cost; it is always cold where the data give 9999 hours. A unit may start at its minimum plus an hour's ramp, and stop from there. Starts in the first hour are free.";

    public const string StorageAssumed = "A store has the volume of its head reservoir, loses the square root of its round-trip efficiency each way, costs nothing and offers no reserve. "
        + "Concentrating solar is a store without losses that its inflow fills, and that cannot charge from the grid. Each day ends with at least the initial volume.";

    private const double NoTime = 9999, MegawattHoursInGigawattHour = 1000;

    public static Cell[] Ramps(SourceRow unit) => 60 * unit.Number("Ramp Rate MW/Min") is var ramp and > 0 ? [("ramp_up", ramp), ("ramp_down", ramp)] : [];

    public static Cell[] Commitment(SourceRow unit, CostCurve cost) =>
    [
        ("min_output", unit.Number("PMin MW") is var least && least <= unit.Number("PMax MW") ? least : throw unit.Origin.Refuse($"PMin MW is {least}, above PMax MW")),
        ("no_load_cost", cost.At(0)), Cell.Starts(Starts(unit)), ("min_up", unit.Number("Min Up Time Hr")), ("min_down", unit.Number("Min Down Time Hr")),
    ];

    /// <param name="reservoirs">The rows of storage.csv that belong to the unit.</param>
    public static Cell[] Store(SourceRow unit, IEnumerable<SourceRow> reservoirs, bool charges)
    {
        var head = reservoirs.FirstOrDefault(row => row["position"].Equals("head", StringComparison.OrdinalIgnoreCase))
            ?? throw unit.Origin.Refuse($"storage.csv has no head reservoir for {Suggestion.Quote(unit["GEN UID"])}");
        double percent = charges ? unit.Number("Storage Roundtrip Efficiency") : 100;
        double eachWay = percent is > 0 and <= 100 ? Math.Sqrt(percent / 100) : throw unit.Origin.Refuse($"Storage Roundtrip Efficiency must be above 0 and at most 100, but is {percent}");
        return
        [
            ("power", unit.Number("PMax MW")), ("charge_power", charges ? unit.Number("Pump Load MW") : 0),
            ("energy", MegawattHoursInGigawattHour * head.Number("Max Volume GWh")), ("initial_level", MegawattHoursInGigawattHour * head.Number("Initial Volume GWh")),
            ("charge_efficiency", eachWay), ("discharge_efficiency", eachWay),
        ];
    }

    /// <summary>A kind of start is left out if the unit is always colder than that by the time that it may start again.</summary>
    private static List<StartCost> Starts(SourceRow unit)
    {
        StartCost Start(string kind, double after) =>
            new(after >= NoTime ? 0 : after, unit.Number($"Start Heat {kind} MBTU") * unit.Number("Fuel Price $/MMBTU") + unit.Number("Non Fuel Start Cost $"));

        StartCost[] starts = [Start("Hot", 0), Start("Warm", unit.Number("Start Time Warm Hr")), Start("Cold", unit.Number("Start Time Cold Hr"))];
        return [.. starts.Where((start, index) => starts.Skip(index + 1).All(colder => colder.After > Math.Max(start.After, unit.Number("Min Down Time Hr"))))];
    }
}
