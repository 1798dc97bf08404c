namespace Windfall.Markets.Experiments;

/// <summary>Where an analysis runs its experiments and leaves its warnings.</summary>
internal sealed class Laboratory(PreparedStudy study, IExperimentRunner runner, CancellationToken cancellation)
{
    public PreparedStudy Study => study;

    public List<string> Warnings { get; } = [.. study.Warnings];

    /// <summary>The load shed in each trial whose figures are reported.</summary>
    public List<(PreparedCase Case, Moments Shed, double[]? Covered)> Shedding { get; } = [];

    public async Task<IReadOnlyList<TrialTally>> RunAsync(Experiment experiment)
    {
        var tally = await runner.RunAsync(experiment, cancellation);
        Warnings.AddRange([.. tally.Warnings.Except(Warnings)]);
        return tally.Trials;
    }
}
