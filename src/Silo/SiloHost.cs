using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;
using StackExchange.Redis;
using Windfall.Grains;
using Windfall.Grains.Clustering;
using Windfall.Grains.Hosting;
using Windfall.Grains.Telemetry;
using Windfall.Markets.Solving;

namespace Windfall.Silo;

/// <summary>Runs a clustered silo until it is told to stop.</summary>
internal static partial class SiloHost
{
    private static readonly TimeSpan StoppingTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(15);

    public static async Task RunAsync(SiloOptions options)
    {
        if (SolverCheck.FindProblem() is { } problem)
        {
            throw new ClusterException(problem);
        }

        using PortClaims ports = new();
        ports.Claim("--port", new(options.Listen, options.Port));
        ports.Claim("--gateway-port", new(options.Listen, options.GatewayPort));
        ports.Claim("--health-port", options.Health);
        ports.Claim("--dashboard-port", options.Dashboard);

        await using IConnectionMultiplexer redis = await options.Access.Redis.ConnectAsync();
        using ILoggerProvider? telemetry = options.Telemetry is { } target ? TelemetryExport.Start(target, "windfall-silo", warning => Console.Error.WriteLine($"warning: {warning}")) : null;
        using IHost host = options is { Health: null, Dashboard: null } ? BuildPlain(options, redis, telemetry) : BuildWithHttp(options, redis, telemetry);
        await Admission.CheckAsync(host.Services, redis, new(options.Advertise, options.Port));
        IHostApplicationLifetime lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();

        // Leaving the cluster takes Redis, which may have been stopped in the same breath.
        using Timer deadline = new(_ => Environment.Exit(0));
        lifetime.ApplicationStopping.Register(() => deadline.Change(redis.IsConnected ? LongestStop : TimeSpan.Zero, Timeout.InfiniteTimeSpan));
        try
        {
            await host.StartAsync();
        }
        catch (Exception) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return;
        }

        ILogger log = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(SiloHost));
        log.Ready(options.Advertise, options.Port, options.GatewayPort, options.Cores, options.Access.Redis);
        if (options.Access.Certificates is null && !IPAddress.IsLoopback(options.Listen))
        {
            log.Exposed(options.Listen);
        }

        await host.WaitForShutdownAsync();
    }

    private static IHost BuildPlain(SiloOptions options, IConnectionMultiplexer redis, ILoggerProvider? telemetry)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        Configure(builder, options, redis, telemetry);
        return builder.Build();
    }

    private static WebApplication BuildWithHttp(SiloOptions options, IConnectionMultiplexer redis, ILoggerProvider? telemetry)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        Configure(builder, options, redis, telemetry);
        builder.Services.AddRouting();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => new[] { options.Health, options.Dashboard }.OfType<IPEndPoint>().ToList().ForEach(server.Listen));
        WebApplication web = builder.Build();
        HttpEndpoints.Map(web, options, redis);
        return web;
    }

    private static void Configure(IHostApplicationBuilder builder, SiloOptions options, IConnectionMultiplexer redis, ILoggerProvider? telemetry)
    {
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter(nameof(Windfall), LogLevel.Information)
            // Its warnings are advice on the garbage collector.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddSimpleConsole(console => (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ssZ "));
        if (telemetry is not null)
        {
            builder.Logging.AddProvider(telemetry);
        }

        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = StoppingTime).AddOrleans(silo =>
        {
            silo.AddWindfall(new() { Clustered = true, Cores = options.Cores, Retention = options.Retention })
                .JoinCluster(redis, options.Access.Certificates)
                .Configure<EndpointOptions>(endpoints =>
                {
                    (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (options.Advertise, options.Port, options.GatewayPort);
                    (endpoints.SiloListeningEndpoint, endpoints.GatewayListeningEndpoint) = (new(options.Listen, options.Port), new(options.Listen, options.GatewayPort));
                });
            if (options.Dashboard is not null)
            {
                silo.AddDashboard();
            }
        });
        builder.Services.AddSingleton<IFatalErrorHandler, SuddenExit>()
            .AddHostedService(services => ActivatorUtilities.CreateInstance<MembershipWatch>(services, redis))
            .AddSingleton<LoggerFactory>().AddSingleton<ILoggerFactory>(services => new WatchdogFilter(services.GetRequiredService<LoggerFactory>()));
    }

    [LoggerMessage(LogLevel.Information, "Silo {Address}:{Port} is ready, with gateway port {GatewayPort} and {Cores} cores, in the cluster at {Redis}")]
    private static partial void Ready(this ILogger log, IPAddress address, int port, int gatewayPort, int cores, RedisAddress redis);

    [LoggerMessage(LogLevel.Warning, "This silo listens on {Address} without TLS: whoever reaches it controls the cluster")]
    private static partial void Exposed(this ILogger log, IPAddress address);
}
