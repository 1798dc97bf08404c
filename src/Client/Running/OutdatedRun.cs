using Windfall.Client.Reports;
using Windfall.Client.Terminal;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Client.Running;

/// <summary>Fetching a run that a cluster finished under another revision of the numbers.</summary>
internal static class OutdatedRun
{
    /// <summary>The run to collect. Detail is computed on demand and must agree with the summary beside it, so it takes a new run.</summary>
    public static async Task<RunHandle> KeepOrRepeatAsync(SiloConnection silos, RunStatus status, bool detail, CancellationToken cancellation)
    {
        RunHandle run = silos.Run(status.Run);
        if (status.State != RunState.Done || status.Revision == Numbers.Revision)
        {
            return run;
        }

        if (!detail)
        {
            if (Provenance.CautionFor(status.Revision) is { } caution)
            {
                Messages.Warning(caution);
            }

            return run;
        }

        RunHandle again = silos.Run(RunId.New());
        await again.StartAsync(status.Command, new(await run.GetStudyAsync(cancellation)), cancellation);
        Messages.Note($"Run {run.Id} is of a release that gave other numbers, so its detail would not agree with it. It is computed again as run {again.Id}.");
        return again;
    }
}
