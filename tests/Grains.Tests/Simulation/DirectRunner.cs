using Windfall.Grains.Actors;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Experiments.Tallies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Sends batches straight to their grains, since a study grain would prepare the study with the usual stages.</summary>
internal sealed class DirectRunner(PreparedStudy study, IGrainFactory grains) : IExperimentRunner
{
    public async Task<ExperimentTally> RunAsync(Experiment experiment, CancellationToken cancellation)
    {
        var plan = new BatchPlan(study, experiment);
        var actors = new BatchActors(grains, Guid.NewGuid().ToString());
        var tally = new ExperimentTally();
        for (int batch = 0; batch < plan.Count; batch++)
        {
            tally.Merge(plan, await actors.RunAsync(study, plan[batch], cancellation));
        }

        return tally;
    }
}
