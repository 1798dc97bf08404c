using Windfall.Grains.Messages;

namespace Windfall.Grains.Runs;

/// <summary>All that a run has found so far. An analysis is deterministic, so it is recovered by asking it again.</summary>
/// <param name="Tallies">One for each experiment that has merged a batch. Any of them may be unfinished.</param>
internal sealed record Checkpoint(IReadOnlyList<SavedExperiment> Tallies)
{
    public static Checkpoint Empty { get; } = new([]);

    /// <summary>How often the run has been recovered from this very checkpoint.</summary>
    public int Recoveries { get; init; }

    /// <summary>Keeps <see cref="RunStatus.Recomputed"/> through the loss of a silo.</summary>
    public bool Recomputed { get; init; }
}

/// <summary>One experiment in a checkpoint. Those of the first release have neither a fingerprint nor named figures.</summary>
/// <param name="Merged">How many batches the tally holds.</param>
/// <param name="Figures">Opened only under this revision, so another may give it any shape.</param>
internal sealed record SavedExperiment(int Merged, Fingerprint? Fingerprint, LazyJson<SavedTally>? Figures);
