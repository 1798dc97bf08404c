using Windfall.Markets;
using Windfall.Markets.Execution;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Crew;

/// <summary>
/// Plays a sliver of a study with a crew that no silo hosts, while the real one is still starting. That loads and compiles
/// what the run will need. Its figures are of no use.
/// </summary>
internal sealed class Rehearsal(PreparedStudy study) : IExperimentRunner
{
    private const int Scenarios = 128;
    private const int MostHourlyFigures = 100_000;
    private const double MostMicroseconds = 20_000;

    /// <summary>Null if even a sliver would be real work.</summary>
    public static Rehearsal? Of(Study study)
    {
        MarketCase first = study.Points[0].Case;
        if (first.Series().Sum(series => (long)series.Values.Length) > MostHourlyFigures)
        {
            return null;
        }

        PreparedStudy sliver = new(Study.Of(study.Name, first with { Simulation = first.Simulation with { Scenarios = Scenarios, Hours = 1 } }), Extensions.None);
        TrialSetup trial = new(sliver, new(0, []));
        return trial.StandingHourCost + Scenarios * trial.ScenarioHourCost > MostMicroseconds ? null : new(sliver);
    }

    /// <summary>Goes as far as a game and a run have their code in common.</summary>
    public Task PlayAsync(CancellationToken cancellation) => RunAsync(Experiment.Sweep(study), cancellation);

    /// <returns>The bytes of the sliver's summary.json.</returns>
    public Task<byte[]> SummariseAsync(CancellationToken cancellation) => Analyses.RunAsync(Analysis.Run, study, this, cancellation);

    public async Task<ExperimentTally> RunAsync(Experiment experiment, CancellationToken cancellation)
    {
        using MarketOperatorGrain marketOperator = new();
        using TsoGrain tso = new();
        BatchCrew crew = new(marketOperator, tso, (_, _) => new WindGrain()) { Reports = false };
        (BatchPlan plan, ExperimentTally tally) = (new(study, experiment), new());
        while (tally.Merged < plan.Count)
        {
            tally.Merge(plan, await crew.RunAsync(study, plan[tally.Merged], cancellation));
        }

        return tally;
    }
}
