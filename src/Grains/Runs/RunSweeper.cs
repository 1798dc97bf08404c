using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Runs;

/// <summary>Deletes the runs that ended longer ago than the retention time.</summary>
internal sealed class RunSweeper(TimeSpan retention, IGrainFactory grains, ILogger<RunSweeper> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Each round wakes every run, so they are rare. The first comes soon, for silos that live shorter than a round.
        var round = TimeSpan.FromSeconds(Math.Clamp(retention.TotalSeconds / 10, 1, 3600));
        using PeriodicTimer timer = new(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                foreach (string run in await grains.Register().ListAsync(unfinishedOnly: false))
                {
                    await SweepAsync(run).WaitAsync(stoppingToken);
                }

                timer.Period = round;
            }
            catch (Exception exception)
            {
                log.RoundMissed(exception.Message);
            }
        }
    }

    private async Task SweepAsync(string run)
    {
        IStudyGrain grain = grains.GetGrain<IStudyGrain>(run);
        if ((await grain.WatchAsync(TimeSpan.Zero))?.Open().Finished is { } finished && DateTimeOffset.UtcNow - finished > retention)
        {
            await grain.DeleteAsync();
            log.RunExpired(run, retention);
        }
    }
}
