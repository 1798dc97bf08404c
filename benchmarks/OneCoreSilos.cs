using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Windfall.Benchmarks;

/// <summary>A cluster on this machine: a Redis of its own, and silos that are pinned to a core each.</summary>
internal sealed class OneCoreSilos : IDisposable
{
    private readonly int _redisPort = FreePort();
    private readonly List<Process> _started = [];
    private readonly List<Task<string[]>> _logs = [];

    public string Address => $"127.0.0.1:{_redisPort}";

    public async Task StartAsync(Workshop workshop, int count)
    {
        string folder = Directory.CreateDirectory(workshop.NewFolder()).FullName;
        _started.Add(Workshop.Start(["redis-server", "--bind", "127.0.0.1", "--port", $"{_redisPort}", "--dir", folder, "--appendonly", "yes", "--logfile", "redis.log"]));
        for (int core = 0; core < count; core++)
        {
            int healthPort = FreePort();
            var silo = Workshop.Start(
                ["taskset", "-c", $"{core}", workshop.Silo, "--cluster", Address, "--port", $"{FreePort()}", "--gateway-port", $"{FreePort()}", "--health-port", $"{healthPort}", "--telemetry", "console"]);
            _started.Add(silo);
            _logs.Add(Task.WhenAll(silo.StandardOutput.ReadToEndAsync(), silo.StandardError.ReadToEndAsync()));
            await ReadyAsync(healthPort);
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

    private static async Task ReadyAsync(int port)
    {
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromMinutes(1); await Task.Delay(200))
        {
            var answer = client.GetStringAsync(new Uri($"http://127.0.0.1:{port}/health/ready"));
            await ((Task)answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (answer.IsCompletedSuccessfully)
            {
                return;
            }
        }

        throw new TimeoutException("A silo did not become ready.");
    }

    private static int FreePort()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
