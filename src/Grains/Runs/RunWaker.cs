using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Runs;

/// <summary>
/// Runs on every silo of a cluster. It calls each unfinished run, which wakes one that has lost its silo even when no
/// client is watching, and it takes finished runs out of this silo's cache. Orleans reminders are made for minutes, not seconds.
/// </summary>
internal sealed class RunWaker(IGrainFactory grains, StudyCache studies, IHostApplicationLifetime host, ILogger<RunWaker> log) : BackgroundService
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestUnused = TimeSpan.FromMinutes(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, host.ApplicationStopping);
        using PeriodicTimer timer = new(Round);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await timer.WaitForNextTickAsync(stop.Token);
                studies.RemoveUnusedFor(LongestUnused);
                string[] runs = await grains.Register().ListAsync(unfinishedOnly: true).WaitAsync(stop.Token);
                await Task.WhenAll(runs.Select(WakeAsync)).WaitAsync(stop.Token);
            }
            catch (Exception exception)
            {
                log.RoundMissed(exception.Message);
            }
        }
    }

    private async Task WakeAsync(string run)
    {
        if ((await grains.GetGrain<IStudyGrain>(run).WatchAsync(TimeSpan.Zero))?.Open() is { State: RunState.Running })
        {
            studies.Keep(run);
        }
        else
        {
            await grains.Register().RetireAsync(run);
        }
    }
}
