namespace Windfall.Markets.Experiments;

/// <summary>Levers that a participant or an owner holds, in place of its strategy.</summary>
/// <param name="Holder">A participant's place, or an owner's counted on from there.</param>
/// <param name="ByPeriod">By period of the run, in place of <paramref name="Levers"/>.</param>
internal readonly record struct HeldAction(int Holder, Levers Levers, Levers[]? ByPeriod = null)
{
    /// <summary>By period if the levers are, or else once; then by step. Null where there are none.</summary>
    public double[]?[]? StepMarkups { get; init; }

    public bool Equals(HeldAction other) =>
        (Holder, Levers) == (other.Holder, other.Levers)
        && ByPeriod.AsSpan().SequenceEqual(other.ByPeriod)
        && StepMarkups?.Length == other.StepMarkups?.Length
        && (StepMarkups ?? []).Zip(other.StepMarkups ?? []).All(steps => steps.First.AsSpan().SequenceEqual(steps.Second));

    public override int GetHashCode() => (ByPeriod ?? []).Aggregate(HashCode.Combine(Holder, Levers), HashCode.Combine);
}

/// <summary>A point of the study, with some participants' strategies replaced.</summary>
internal sealed record Trial(int Point, IReadOnlyList<HeldAction> Actions);

/// <summary>Trials that meet the same scenarios, each compared with the first.</summary>
/// <param name="Label">What it is for, in a few words, for progress displays.</param>
/// <param name="FirstScenario">Where its scenarios begin; a fresh set starts past those of the search.</param>
internal sealed record Experiment(string Label, IReadOnlyList<Trial> Trials, int FirstScenario = 0)
{
    /// <summary>The most scenarios that any trial meets, if that is fewer than its point has.</summary>
    public int? Scenarios { get; init; }

    /// <summary>For a game: what is played in place of the one trial, which only names the point. A row may prove infeasible without stopping the run.</summary>
    public PayoffTable[]? Tables { get; init; }

    /// <summary>Every point of the study as it is written.</summary>
    public static Experiment Sweep(PreparedStudy study) => new("Simulating", [.. study.Cases.Select((_, point) => new Trial(point, []))]);
}

/// <summary>Runs experiments, which may be asked for side by side. Equal ones may share a tally, so callers only read it.</summary>
internal interface IExperimentRunner
{
    Task<ExperimentTally> RunAsync(Experiment experiment, CancellationToken cancellation);
}
