using System.Collections.Concurrent;
using System.Text;
using Windfall.Library;
using Windfall.Markets;

namespace Windfall.Cluster.Tests.Rig;

/// <summary>The study that these tests run, and what the embedded silo makes of it.</summary>
internal static class Reference
{
    public const string File = "study.yaml";

    public const string Text = """
        conventional:
          - {id: base, capacity: 120, price: 10, reserve_up: 20, reserve_down: 20, reserve_up_price: 3, reserve_down_price: 2}
          - {id: mid, capacity: 80, price: 25, reserve_up: 40, reserve_down: 40, reserve_up_price: 6, reserve_down_price: 4}
          - {id: peak, capacity: 100, price: 60}
        wind:
          - {id: north, capacity: 100, forecast: 50, error_sd: 12}
          - {id: south, capacity: 80, forecast: 35, error_sd: 9}
        demand:
          - {id: town, quantity: 230, error_sd: 5}
        market: {design: co-optimized, reserve_up: 25, reserve_down: 15}
        uncertainty: {correlation: 0.5, autocorrelation: 0.8}
        simulation: {scenarios: 24000, hours: 24}
        sweep:
          market.reserve_up: [25, 40]
        game:
          north: {withhold: [-10, 10]}
        """;

    private static readonly ConcurrentDictionary<string, Task<string>> Summaries = new();
    private static readonly Lazy<Task<SiloConnection>> Embedded = new(() => SiloConnection.EmbedAsync(Extensions.None, null, default));

    /// <summary>Twelve batches, which is enough for a <see cref="Brake"/> to hold it in the middle on three silos.</summary>
    public static string[] Short { get; } = ["run", File];

    public static string[] Tiny { get; } = [File, "--set", "simulation.scenarios=300", "--set", "simulation.hours=2"];

    /// <summary>From a silo in the test's own process, which spares the start of a program.</summary>
    public static Task<string> SummaryAsync(params string[] command) => Summaries.GetOrAdd(string.Join(' ', command), async _ =>
    {
        using Bench bench = new();
        return await (await bench.StartRunAsync(await Embedded.Value, command)).SummaryAsync();
    });

    /// <summary>The text of summary.json, once the run is done.</summary>
    public static async Task<string> SummaryAsync(this RunHandle run)
    {
        using CancellationTokenSource patience = new(Wait.Longest);
        await run.FollowAsync(_ => { }, patience.Token);
        return Encoding.UTF8.GetString(await run.GetSummaryAsync(patience.Token));
    }
}
