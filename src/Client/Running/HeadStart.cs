using System.Text.Json;
using Windfall.Client.Output;
using Windfall.Grains.Crew;
using Windfall.Markets;
using Windfall.Markets.Execution;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Client.Running;

/// <summary>
/// Most of a short run is spent loading and compiling code, one piece after another. Where a second core would be idle,
/// it does some of that beforehand. Nothing depends on it, and its failures are left for the run itself to meet.
/// </summary>
internal static class HeadStart
{
    /// <summary>Call it while the silo starts.</summary>
    public static async Task TakeAsync(Analysis analysis, Study study, CancellationToken cancellation)
    {
        if (Environment.ProcessorCount > 1)
        {
            await Task.Run(() => RehearseAsync(analysis, study, cancellation), cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task RehearseAsync(Analysis analysis, Study study, CancellationToken cancellation)
    {
        if (await Rehearsal.RunAsync(study, cancellation) is { } summary && analysis == Analysis.Run)
        {
            ResultFiles.Rehearse(summary);
            return;
        }

        Type result = analysis switch
        {
            Analysis.Run => typeof(StudyResult<RunPoint>),
            Analysis.Incentives => typeof(StudyResult<IncentivesPoint>),
            _ => typeof(StudyResult<EquilibriumPoint>),
        };
        JsonSerializer.Serialize(value: null, result, WindfallJson.Indented);
    }
}
