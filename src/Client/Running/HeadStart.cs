using System.Text.Json;
using Windfall.Client.Output;
using Windfall.Grains.Crew;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;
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
    /// <summary>Call it while the embedded silo starts.</summary>
    public static Task RehearseAsync(Analysis analysis, Study study, CancellationToken cancellation) => OnASpareCoreAsync(
        async () =>
        {
            Rehearsal? rehearsal = Rehearsal.Of(study);
            if (rehearsal is not null && analysis == Analysis.Run)
            {
                ResultFiles.Rehearse(await rehearsal.SummariseAsync(cancellation));
                return;
            }

            await (rehearsal?.PlayAsync(cancellation) ?? Task.CompletedTask);
            PrepareResultTypes(analysis);
        },
        cancellation);

    /// <summary>Call it while connecting to a cluster.</summary>
    public static Task PrepareMessagesAsync(Analysis analysis, Parcel<Study> study, CancellationToken cancellation) => OnASpareCoreAsync(
        () =>
        {
            _ = study.Json;
            JsonSerializer.Serialize<RunStatus?>(null, WindfallJson.Compact);
            PrepareResultTypes(analysis);
            return Task.CompletedTask;
        },
        cancellation);

    private static async Task OnASpareCoreAsync(Func<Task> work, CancellationToken cancellation)
    {
        if (Environment.ProcessorCount > 1)
        {
            await Task.Run(work, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static void PrepareResultTypes(Analysis analysis)
    {
        Type result = analysis switch
        {
            Analysis.Run => typeof(StudyResult<RunPoint>),
            Analysis.Incentives => typeof(StudyResult<IncentivesPoint>),
            _ => typeof(StudyResult<EquilibriumPoint>),
        };
        JsonSerializer.Serialize(value: null, result, WindfallJson.Indented);
    }
}
