using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Dashboard;
using StackExchange.Redis;
using Windfall.Grains.Clustering;

namespace Windfall.Silo;

/// <summary>The health endpoints and the dashboard, each on its own port alone.</summary>
internal static class HttpEndpoints
{
    public static void Map(WebApplication web, SiloOptions options, IConnectionMultiplexer redis)
    {
        ISiloStatusOracle silo = web.Services.GetRequiredService<ISiloStatusOracle>();
        web.MapWhen(request => request.Connection.LocalPort == options.Health?.Port, health => health.Run(request => request.Request.Path.Value switch
        {
            "/health/live" => AnswerAsync(request, silo.CurrentStatus == SiloStatus.Dead ? "voted out of the cluster" : null),
            "/health/ready" or "/health" => AnswerReadyAsync(request, silo, redis),
            _ => Results.NotFound().ExecuteAsync(request),
        }));

        if (options.Dashboard is { } dashboard)
        {
            // A web page could otherwise reach a loopback port through a name of its own that resolves to it.
            web.MapWhen(request => IPAddress.IsLoopback(dashboard.Address) && !IsLoopback(request.Request.Host.Host), foreign => foreign.Run(Results.BadRequest().ExecuteAsync));
            web.MapOrleansDashboard();
        }
    }

    private static bool IsLoopback(string host) => host == "localhost" || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static async Task AnswerReadyAsync(HttpContext request, ISiloStatusOracle silo, IConnectionMultiplexer redis) => await AnswerAsync(
        request,
        silo.CurrentStatus != SiloStatus.Active ? $"silo {silo.CurrentStatus}"
            : !redis.IsConnected ? "Redis is away"
            : await redis.IsFullAsync() ? "Redis is full" : null);

    private static Task AnswerAsync(HttpContext request, string? trouble) =>
        Results.Text(trouble ?? "ok", statusCode: trouble is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable).ExecuteAsync(request);
}
