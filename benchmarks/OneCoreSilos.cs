using System.Diagnostics;
using System.Net.NetworkInformation;

namespace Windfall.Benchmarks;

/// <summary>A cluster on this machine: a Redis of its own, and silos that are pinned to a core each.</summary>
internal sealed class OneCoreSilos : IDisposable
{
    /// <summary>Below the ports of outgoing connections, one of which could take a free port before a silo binds it.</summary>
    private static int _lastPort = 21_000;

    private readonly int _redisPort = FreePort();
    private readonly List<Process> _started = [];
    private readonly List<Task<string[]>> _logs = [];

    public string Address => $"127.0.0.1:{_redisPort}";

    public async Task StartAsync(Workshop workshop, params int[] cores)
    {
        string folder = Directory.CreateDirectory(workshop.NewFolder()).FullName;
        _started.Add(Workshop.Start(["redis-server", "--bind", "127.0.0.1", "--port", $"{_redisPort}", "--dir", folder, "--appendonly", "yes", "--logfile", "redis.log"]));
        foreach (int core in cores)
        {
            int healthPort = FreePort();
            var silo = Workshop.Start(
                ["taskset", "-c", $"{core}", workshop.Silo, "--cluster", Address, "--port", $"{FreePort()}", "--gateway-port", $"{FreePort()}", "--health-port", $"{healthPort}", "--telemetry", "console"]);
            _started.Add(silo);
            _logs.Add(Task.WhenAll(silo.StandardOutput.ReadToEndAsync(), silo.StandardError.ReadToEndAsync()));
            if (!await BecomesReadyAsync(silo, healthPort))
            {
                silo.Kill();
                throw new InvalidOperationException($"A silo did not become ready: {string.Concat(await _logs[^1])}");
            }
        }
    }

    /// <summary>Stopping gracefully makes a silo print its last metrics.</summary>
    /// <returns>What each silo printed.</returns>
    public async Task<string[]> StopAsync()
    {
        await Workshop.MeasureAsync(["bash", "-c", "kill \"$@\"", "stop", .. _started.Skip(1).Select(silo => $"{silo.Id}")]);
        return Array.ConvertAll(await Task.WhenAll(_logs), string.Concat);
    }

    public void Dispose()
    {
        foreach (var process in _started)
        {
            process.Kill();
            process.Dispose();
        }
    }

    private static async Task<bool> BecomesReadyAsync(Process silo, int port)
    {
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
        for (var clock = Stopwatch.StartNew(); !silo.HasExited && clock.Elapsed < TimeSpan.FromMinutes(1); await Task.Delay(200))
        {
            var answer = client.GetStringAsync(new Uri($"http://127.0.0.1:{port}/health/ready"));
            await ((Task)answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (answer.IsCompletedSuccessfully)
            {
                return true;
            }
        }

        return false;
    }

    public static int FreePort()
    {
        var taken = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        int port = Interlocked.Increment(ref _lastPort);
        return taken.Any(listener => listener.Port == port) ? FreePort() : port;
    }
}
