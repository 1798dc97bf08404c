using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Batches;

internal enum BatchOutput
{
    /// <summary>Moments and sketches, from a batch that holds every trial and period of its scenarios.</summary>
    Summaries,

    /// <summary>Each scenario's sums, from a batch that holds only some trials or periods.</summary>
    Totals,

    /// <summary>Of pieces of a game's tables.</summary>
    Payoffs,

    ScenarioDetail,
    PeriodDetail,
}

/// <summary>A piece of an experiment. Its result is a pure function of this and the study.</summary>
/// <param name="FirstTrial">The place of the first of <paramref name="Trials"/> in the experiment.</param>
/// <param name="FirstScenario">Where the experiment's scenarios begin.</param>
/// <param name="Periods">Null for all of them.</param>
internal sealed record Batch(
    int Index, IReadOnlyList<Trial> Trials, int FirstTrial, int FirstScenario, Interval Scenarios, Interval? Periods, BatchOutput Output)
{
    public long ScenarioPeriods { get; init; }

    /// <summary>The most scenarios to simulate at once, if it holds more. See <see cref="BatchParts"/>.</summary>
    public int? PartSize { get; init; }

    /// <summary>For a game. They have periods and scenarios of their own.</summary>
    public IReadOnlyList<TablePiece>? Pieces { get; init; }

    /// <summary>Sweep points may differ in their number of scenarios, so this can be empty.</summary>
    public Interval ScenariosOf(PreparedCase prepared) => new(Scenarios.First, Math.Clamp(FirstScenario + prepared.Scenarios - Scenarios.First, 0, Scenarios.Count));

    public Interval PeriodsOf(PreparedCase prepared) => Periods ?? new(0, prepared.Periods);
}

/// <param name="Trials">One for each of the batch's trials.</param>
internal sealed record BatchResult(int Index, IReadOnlyList<TrialOutput> Trials)
{
    /// <summary>One for each of the batch's pieces.</summary>
    public IReadOnlyList<TableFigures>? Pieces { get; init; }

    [JsonIgnore]
    public DetailRows? Detail => Trials[0].Detail;
}

/// <summary>What a batch found for one trial. It is empty if the trial has none of the batch's scenarios.</summary>
internal sealed record TrialOutput
{
    public TrialSummary? Summary { get; init; }

    /// <summary>By metric: a value for each scenario, or one for all.</summary>
    [JsonConverter(typeof(PackedRowsConverter))]
    public double[][]? Totals { get; init; }

    /// <summary>Sums over scenarios, by series and then by the batch's periods.</summary>
    [JsonConverter(typeof(PackedRowsConverter))]
    public double[][]? Hourly { get; init; }

    /// <summary>Sums over scenarios and periods, by participant and then cash account.</summary>
    [JsonConverter(typeof(PackedNumbersConverter))]
    public double[]? Ledger { get; init; }

    /// <summary>Those of <see cref="NetworkSums"/>.</summary>
    [JsonConverter(typeof(PackedNumbersConverter))]
    public double[]? Network { get; init; }

    /// <summary>From the batch that holds the first period of the first scenario.</summary>
    public MeritOrder? MeritOrder { get; init; }

    public DetailRows? Detail { get; init; }

    /// <summary>Summed over scenarios: the money by which the clearings may miss their optimum.</summary>
    public double Gap { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

internal enum DetailLevel
{
    Scenarios,
    Hours,
}

/// <summary>Rows of detail for one point. Scenarios and periods count from 0.</summary>
/// <param name="Columns">By metric, then row.</param>
internal sealed record DetailRows(int Point, int[] Scenario, int[]? Period, [property: JsonConverter(typeof(PackedRowsConverter))] double[][] Columns);
