using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;
using Windfall.Grains.Clustering;
using Windfall.Grains.Hosting;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Cluster.Tests.Rig;

internal sealed record SiloProcess(Child Process, int Port, int GatewayPort)
{
    public string Address => $"127.0.0.1:{Port}";
}

/// <summary>A real Redis and real silos of one core each, on loopback.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    public const string Password = "w1nd-s3cret";

    /// <summary>The key of the membership table in Redis.</summary>
    public const string Members = "windfall/members/windfall";

    private readonly int _redisPort = Bench.FreePort();
    private readonly List<IHost> _guests = [];
    private SiloConnection? _observer;
    private IConnectionMultiplexer? _operator;

    public Bench Bench { get; } = new();

    public Brake Brake => Bench.Brake;

    public Child Redis { get; private set; }

    public List<SiloProcess> Silos { get; } = [];

    public string Connection => $"127.0.0.1:{_redisPort},password={Password}";

    public static async Task<LocalCluster> StartAsync(int silos)
    {
        LocalCluster cluster = new();
        try
        {
            await cluster.StartRedisAsync();
            await cluster.AddSilosAsync(silos);
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public Task StartRedisAsync()
    {
        Redis = Bench.Start(NeedsAttribute.Redis, ["--bind", "127.0.0.1", "--port", $"{_redisPort}", "--requirepass", Password, "--appendonly", "yes", "--save", ""]);
        return Redis.SaysAsync("Ready to accept connections");
    }

    public SiloProcess StartSilo(string[]? flags = null, Dictionary<string, string>? environment = null)
    {
        (int port, int gateway) = (Bench.FreePort(), Bench.FreePort());
        string[] arguments = ["--cluster", Connection, "--port", $"{port}", "--gateway-port", $"{gateway}", "--cores", "1", .. flags ?? []];
        SiloProcess silo = new(Bench.Start("windfall-silo", arguments, [.. Brake.Environment, .. environment ?? []]), port, gateway);
        Silos.Add(silo);
        return silo;
    }

    public async Task<SiloProcess> AddSiloAsync(string[]? flags = null, Dictionary<string, string>? environment = null)
    {
        SiloProcess silo = StartSilo(flags, environment);
        await silo.Process.SaysAsync("is ready");
        return silo;
    }

    public Task AddSilosAsync(int count) => Task.WhenAll(Enumerable.Range(0, count).Select(_ => AddSiloAsync()).ToList());

    /// <summary>A silo in the test's own process, for settings that the program has no flag for.</summary>
    /// <returns>Its address.</returns>
    public async Task<string> AddGuestSiloAsync(SiloSettings settings)
    {
        (IConnectionMultiplexer redis, int port) = (await OperatorAsync(), Bench.FreePort());
        HostApplicationBuilder builder = GuestHost.CreateBuilder();
        builder.Services.AddOrleans(silo => silo.AddWindfall(settings with { Clustered = true, Cores = 1 }).JoinCluster(redis, null)
            .Configure<EndpointOptions>(endpoints => (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (IPAddress.Loopback, port, 0)));
        builder.Services.AddSingleton<IFatalErrorHandler, SpareTheTests>();
        IHost guest = builder.Build();
        _guests.Add(guest);
        await guest.StartAsync();
        return $"127.0.0.1:{port}";
    }

    /// <summary>Gives Redis a command, as its operator would.</summary>
    public async Task<RedisResult> TellRedisAsync(string command, params object[] arguments) => await (await OperatorAsync()).GetDatabase().ExecuteAsync(command, arguments);

    public async Task<string[]> KeysOfAsync(string run) => (string[])await TellRedisAsync("KEYS", $"*{run}*");

    public async Task<SiloConnection> ObserverAsync() => _observer ??= await SiloConnection.ConnectAsync(new(RedisAddress.Parse(Connection), null), default);

    public Child Windfall(params string[] arguments) => Bench.Windfall([.. arguments, "--cluster", Connection]);

    /// <inheritdoc cref="Bench.CommandAsync"/>
    public Task<Outcome> CommandAsync(int exitCode, params string[] arguments) => Bench.CommandAsync(exitCode, [.. arguments, "--cluster", Connection]);

    /// <returns>The run's id.</returns>
    public async Task<string> DetachAsync(string[] command) => (await CommandAsync(0, [.. command, "--detach"])).Output.Trim();

    /// <summary>As <see cref="DetachAsync"/>, over the connection that is open already.</summary>
    public async Task<string> StartRunAsync(string[] command) => (await Bench.StartRunAsync(await ObserverAsync(), command)).Id;

    /// <summary>As <see cref="FetchAsync"/>, over the connection that is open already.</summary>
    public async Task<string> SummaryAsync(string run) => await (await ObserverAsync()).Run(run).SummaryAsync();

    public async Task<string> FetchAsync(string run)
    {
        await CommandAsync(0, "fetch", run, "--out", run);
        return Bench.Summary(run);
    }

    /// <summary>Watches from within the test, which is quicker than a process for every look.</summary>
    public async Task<RunStatus> WatchAsync(Func<RunStatus, bool> until)
    {
        SiloConnection observer = await ObserverAsync();
        RunStatus? status = null;
        await Wait.UntilAsync(async () => (status = (await observer.ListAsync(default)) is [.., var latest] ? latest : null) is not null && until(status), () => $"{status}\n{Bench.Transcript}");
        return status!;
    }

    /// <summary>Waits until every silo has done some of the latest run, which the <see cref="Brake"/> must be holding.</summary>
    public async Task<RunStatus> MidwayAsync()
    {
        int silos = Silos.Count(silo => !silo.Process.HasExited);
        RunStatus status = await WatchAsync(run => run.State != RunState.Running || (run.BatchesDone > 0 && run.Silos.Count >= silos));
        Assert.Equal(RunState.Running, status.State);
        return status;
    }

    public Task CheckpointedAsync(string run) =>
        Wait.UntilAsync(async () => (await KeysOfAsync(run)).Any(key => key.Contains("checkpoint", StringComparison.Ordinal)), () => Bench.Transcript);

    public SiloProcess Leader(RunStatus run) => Silos.Single(silo => silo.Address == run.Coordinator);

    /// <summary>Closes what the test's own process has in the cluster: its connections and its guest silos.</summary>
    public async Task LeaveAsync()
    {
        await (_observer?.DisposeAsync() ?? default);
        foreach (IHost guest in _guests)
        {
            await guest.StopAsync();
            guest.Dispose();
        }

        _guests.Clear();
        _operator?.Dispose();
        (_observer, _operator) = (null, null);
    }

    public async ValueTask DisposeAsync()
    {
        await LeaveAsync();
        Bench.Dispose();
    }

    private async Task<IConnectionMultiplexer> OperatorAsync() => _operator ??= await RedisAddress.Parse($"allowAdmin=true,{Connection}").ConnectAsync();

    /// <summary>Orleans would end the whole process for a guest silo that is voted out.</summary>
    private sealed class SpareTheTests : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object sender, string context, Exception exception) => Console.Error.WriteLine($"A guest silo failed: {context}");
    }
}
