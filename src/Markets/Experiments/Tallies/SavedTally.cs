using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tallies;

/// <summary>An <see cref="ExperimentTally"/> as a checkpoint holds it, with every figure under its name.</summary>
internal sealed record SavedTally(IReadOnlyList<SavedTrial> Trials, IReadOnlyList<string> Warnings, TableTally? Tables = null)
{
    private const int MostPlainMetrics = 50_000;

    /// <summary>In place of <see cref="Trials"/>, where they are large: each as a <see cref="PackedTrial"/>.</summary>
    public IReadOnlyList<byte[]>? Packed { get; init; }

    /// <summary>It shares the tally's arrays, so it must be written out before another batch is merged.</summary>
    public static SavedTally Of(ExperimentTally tally, BatchPlan plan, int mostPlainMetrics = MostPlainMetrics)
    {
        int unfinished = tally.PartialTotals is null ? -1 : plan[tally.Merged].FirstTrial;
        var trials = tally.Trials.Select((trial, index) => SavedTrial.Of(
            trial, FigureNames.Of(plan, index), index == 0 ? tally.FirstTotals : null, index == unfinished ? tally.PartialTotals : null));
        return plan.Trials.Sum(trial => (long)trial.Case.Metrics.Count) > mostPlainMetrics
            ? new([], tally.Warnings, tally.Tables) { Packed = [.. trials.Select(PackedTrial.Pack)] }
            : new([.. trials], tally.Warnings, tally.Tables);
    }

    /// <summary>Null if it lacks a trial or a figure of the plan.</summary>
    public ExperimentTally? Restore(BatchPlan plan, int merged)
    {
        int count = Packed?.Count ?? Trials.Count;
        if (count != plan.Trials.Count || merged < 1 || merged > plan.Count || Tables is null != plan.Experiment.Tables is null)
        {
            return null;
        }

        try
        {
            var saved = Packed?.Select(PackedTrial.Unpack) ?? Trials;
            var trials = saved.Select((trial, index) => trial.Restore(FigureNames.Of(plan, index))).ToArray();
            return new()
            {
                Merged = merged,
                Trials = [.. trials.Select(trial => trial.Tally)],
                Warnings = [.. Warnings],
                Tables = Tables,
                FirstTotals = trials[0].RangeTotals,
                PartialTotals = trials.Select(trial => trial.PartialTotals).FirstOrDefault(totals => totals is not null),
            };
        }
        catch (KeyNotFoundException)
        {
            return null;
        }
    }
}

/// <summary>A <see cref="TrialTally"/> by the keys of <see cref="FigureNames"/>, and the totals that the experiment holds for it.</summary>
internal sealed record SavedTrial(
    SavedSummary? Summary,
    IReadOnlyDictionary<string, SavedRow>? Hourly,
    IReadOnlyDictionary<string, double>? Ledger,
    IReadOnlyDictionary<string, SavedRow>? RangeTotals,
    IReadOnlyDictionary<string, SavedRow>? PartialTotals,
    MeritOrder? MeritOrder,
    double Gap)
{
    public IReadOnlyDictionary<string, double>? Network { get; init; }

    public static SavedTrial Of(TrialTally tally, FigureNames names, double[][]? rangeTotals, double[][]? partialTotals) => new(
        tally.Summary is { } summary ? new(ByName(names.Metrics, summary.Metrics), ByName(names.Metrics, summary.Differences), summary.Milestones) : null,
        RowsByName(names.Hourly, tally.Hourly),
        tally.Ledger is { } ledger ? ByName(names.Ledger, ledger) : null,
        RowsByName(names.Metrics, rangeTotals),
        RowsByName(names.Metrics, partialTotals),
        tally.MeritOrder,
        tally.Gap)
    {
        Network = tally.Network is { } network ? ByName(names.Network, network) : null,
    };

    /// <exception cref="KeyNotFoundException">A figure is missing.</exception>
    public (TrialTally Tally, double[][]? RangeTotals, double[][]? PartialTotals) Restore(FigureNames names) => (
        new()
        {
            Summary = Summary is null ? null : new(InOrder(names.Metrics, Summary.Metrics), InOrder(names.Metrics, Summary.Differences), Summary.Milestones),
            Hourly = RowsInOrder(names.Hourly, Hourly),
            Ledger = Ledger is null ? null : InOrder(names.Ledger, Ledger),
            Network = Network is null ? null : InOrder(names.Network, Network),
            MeritOrder = MeritOrder,
            Gap = Gap,
        },
        RowsInOrder(names.Metrics, RangeTotals),
        RowsInOrder(names.Metrics, PartialTotals));

    private static Dictionary<string, T> ByName<T>(IReadOnlyList<string> names, T[] values) => names.Count == values.Length
        ? names.Zip(values).ToDictionary()
        : throw new InvalidOperationException($"A tally has {values.Length} figures for {names.Count} names.");

    private static Dictionary<string, SavedRow>? RowsByName(IReadOnlyList<string> names, double[][]? rows) =>
        rows is null ? null : ByName(names, Array.ConvertAll(rows, row => new SavedRow(row)));

    private static T[] InOrder<T>(IReadOnlyList<string> names, IReadOnlyDictionary<string, T> values) => [.. names.Select(name => values[name])];

    private static double[][]? RowsInOrder(IReadOnlyList<string> names, IReadOnlyDictionary<string, SavedRow>? rows) =>
        rows is null ? null : Array.ConvertAll(InOrder(names, rows), row => row.Values);
}

/// <summary>A <see cref="TrialSummary"/> by metric name.</summary>
internal sealed record SavedSummary(IReadOnlyDictionary<string, Summary> Metrics, IReadOnlyDictionary<string, Moments> Differences, Moments[] Milestones);

/// <summary>One figure's values, by period or by scenario.</summary>
internal sealed record SavedRow([property: JsonConverter(typeof(PackedNumbersConverter))] double[] Values);
