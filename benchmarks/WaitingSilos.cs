using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;
using Windfall.Grains.Clustering;
using Windfall.Grains.Hosting;
using Windfall.Library;

namespace Windfall.Benchmarks;

/// <summary>Silos in this process that talk over loopback, with a Redis of their own, and whose workers do what they are given in place of simulating.</summary>
internal sealed class WaitingSilos : IAsyncDisposable
{
    private readonly string _address = $"127.0.0.1:{OneCoreSilos.FreePort()}";
    private readonly List<IHost> _silos = [];
    private Process? _redis;
    private IConnectionMultiplexer? _connection;

    public async Task<SiloConnection> StartAsync(Workshop workshop, int silos, int workersEach, ComputeBatch work)
    {
        string folder = Directory.CreateDirectory(workshop.NewFolder()).FullName;
        _redis = Workshop.Start(["redis-server", "--bind", "127.0.0.1", "--port", _address.Split(':')[1], "--dir", folder, "--appendonly", "yes"]);
        while (await _redis.StandardOutput.ReadLineAsync() is { } line && !line.Contains("Ready to accept", StringComparison.Ordinal))
        {
        }

        _redis.StandardOutput.ReadToEndAsync().Ignore();
        var redis = _connection = await RedisAddress.Parse(_address).ConnectAsync();
        while (_silos.Count < silos)
        {
            var builder = GuestHost.CreateBuilder();
            (int port, int gateway) = (OneCoreSilos.FreePort(), OneCoreSilos.FreePort());
            builder.Services.AddOrleans(silo => silo.AddWindfall(new() { Clustered = true, Cores = workersEach, FindActors = (_, _) => work }).JoinCluster(redis, null)
                .Configure<EndpointOptions>(endpoints => (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (IPAddress.Loopback, port, gateway)));
            _silos.Add(builder.Build());
            await _silos[^1].StartAsync();
        }

        return await SiloConnection.ConnectAsync(new(RedisAddress.Parse(_address), null), default);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var silo in _silos)
        {
            await silo.StopAsync();
            silo.Dispose();
        }

        _connection?.Dispose();
        _redis?.Kill();
        _redis?.Dispose();
    }
}
