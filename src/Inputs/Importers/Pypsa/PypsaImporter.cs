using static System.FormattableString;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>What the user may choose about an import from PyPSA.</summary>
/// <param name="ErrorShare">The standard deviation of each farm's error, as a share of its capacity.</param>
/// <param name="ZoneColumn">The column of buses.csv that names the zones.</param>
internal sealed record PypsaOptions(double ErrorShare = 0, string? ZoneColumn = null, bool SkipUnsupported = false);

/// <summary>Makes an auction of a PyPSA network, whose cost is PyPSA's objective of operation.</summary>
internal static class PypsaImporter
{
    /// <summary>PyPSA must serve all load, so it has to be worth more than any start or any price behind a full line.</summary>
    private const double LeastValueOfLostLoad = 100_000;

    private const int UncertainScenarios = 100;

    public static ImportedStudy Import(string path, PypsaOptions options)
    {
        var source = new PypsaSource(path);
        NoteWhatNoStudyHolds(source);
        var buses = new PypsaBuses(source);
        var branches = new PypsaBranches(source, buses);
        var participants = new PypsaParticipants(source, buses, options.ErrorShare);
        branches.KeepApart(participants.UsedBuses);
        var busTable = buses.Tabulate(options.ZoneColumn, hasLines: branches.Lines.Count > 0);
        NoteUnclaimedSeries(source);
        if (!options.SkipUnsupported)
        {
            source.Notes.RefuseUnsupported(path);
        }

        (string Key, ImportedTable Rows)[] tables =
        [
            ("conventional", participants.Conventional), ("wind", participants.Wind), ("demand", participants.Demand),
            ("storage", participants.Storage), ("buses", busTable), ("lines", branches.Lines), ("links", branches.Links),
        ];
        tables = Array.FindAll(tables, table => table.Rows.Count > 0);
        double valueOfLostLoad = Math.Clamp(10 * participants.DearestPrice, LeastValueOfLostLoad, Limits.Magnitude);
        string body = string.Concat(tables.Select(table => $"{table.Key}: {table.Key}.csv\n")) + Invariant($"""
            market:
              design: auction
              horizon: {source.Periods.HorizonHours}
              value_of_lost_load: {valueOfLostLoad}
            simulation:
              period: {source.Periods.Minutes}
              scenarios: {(options.ErrorShare > 0 ? UncertainScenarios : 1)}
            """);
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        string counts = string.Join(", ", tables.Select(table => Invariant($"{table.Key} {table.Rows.Count}")));
        return new(
            name,
            Invariant($"The PyPSA network {name}, over {source.Folder.Snapshots.Count} snapshots. Rows: {counts}."),
            [.. Assumptions(source, options, participants, valueOfLostLoad), .. source.Notes.Assumptions],
            [.. source.Notes.Omissions, "Reactive power, losses, shunts, limits on angles, costs of building, and any results."],
            body,
            tables.Select(table => ($"{table.Key}.csv", table.Rows)).Concat(source.Series.Tables).ToDictionary());
    }

    private static IEnumerable<string> Assumptions(PypsaSource source, PypsaOptions options, PypsaParticipants participants, double lostLoad) =>
    [
        "The cost of the accepted offers in windfall clear is PyPSA's objective of operation, within market.gap, unless a note here says otherwise.",
        Invariant($"PyPSA must serve all load. Here it bids a value_of_lost_load of {lostLoad:N0}, which is not from the data: ")
            + "the cost is the objective only if nothing is unserved. Set your own before you study scarcity or market power.",
        .. source.Periods.Assumptions(),
        "Generators whose carrier names wind or solar are farms, and their available power is their forecast. " + (options.ErrorShare > 0
            ? Invariant($"Their errors are independent, with a standard deviation of {options.ErrorShare} of capacity.")
            : "They are certain: see --error-sd."),
        "Flow is lossless DC, with reactances per unit on 100 MVA. The market is nodal until market.grid says otherwise.",
        .. participants.Storage.Count == 0 ? [] : (string[])
        [
            "A storage unit starts at its stated level and may end empty. It never charges and discharges at once, as PyPSA may "
                + "let it at prices below zero.",
        ],
    ];

    private static void NoteUnclaimedSeries(PypsaSource source)
    {
        string[] kinds = ["generators", "loads", "storage_units", "lines", "transformers", "links"];
        foreach (string series in kinds.SelectMany(source.Folder.UnclaimedSeries))
        {
            source.Notes.LeftOut("Series that name no component, which PyPSA passes over too", series);
        }
    }

    private static void NoteWhatNoStudyHolds(PypsaSource source)
    {
        var (folder, notes) = (source.Folder, source.Notes);
        if (folder.All("scenarios") is [var scenario, ..])
        {
            throw scenario.Origin.Refuse($"a network with scenarios cannot be imported: export one of them, from PyPSA's get_scenario");
        }

        (string Kind, string What)[] kinds =
            [("stores", "Stores"), ("global_constraints", "Global constraints"), ("processes", "Processes")];
        foreach (var (kind, what) in kinds)
        {
            source.Components(kind).ForEach(component => notes.Unsupported(component, what));
        }

        foreach (double year in folder.Snapshots.Periods)
        {
            notes.Unsupported(folder.OriginOf("snapshots"), "Investment periods, but for the operation of the first", Invariant($"{year}"));
        }

        foreach (string file in folder.Files.Where(file => file.EndsWith("-pw", StringComparison.Ordinal)))
        {
            notes.Unsupported(folder.OriginOf(file), "Piecewise curves", $"{file}.csv");
        }

        foreach (var generator in folder.Components("generators").Where(generator => generator.Flag("maintainable")))
        {
            notes.Unsupported(generator, "Maintenance that is still to be scheduled");
        }
    }
}
