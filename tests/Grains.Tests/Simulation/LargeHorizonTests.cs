using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using Windfall.Markets.Strategies;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Horizons that are large enough for their own ways of starting and of sharing, against small ones that must cost the same.</summary>
public class LargeHorizonTests
{
    private static readonly Hourly Load = Hourly.Series([.. Enumerable.Range(0, 24).Select(hour => hour is < 6 or > 17 ? 60.0 + hour : 140)]);

    [Fact]
    public void Many_stores_cost_what_their_sums_do_and_equal_ones_get_equal_schedules()
    {
        Markets.Studies.Storage Store(int kind, int copy, double size) =>
            new() { Id = $"s{kind}-{copy}", Power = size, Energy = size * (1 + kind / 4.0), ChargeEfficiency = 0.9 - kind / 100.0 };

        var kinds = Enumerable.Range(0, 8);
        var many = Clear(OneNode with { Storage = [.. kinds.SelectMany(kind => Enumerable.Range(0, 15).Select(copy => Store(kind, copy, 0.1)))] });
        var few = Clear(OneNode with { Storage = [.. kinds.Select(kind => Store(kind, 0, 1.5))] });

        Assert.Equal(few.Days[0].Cost, many.Days[0].Cost, 1e-5);
        Assert.All(many.Hours, hour =>
        {
            Assert.Equal(hour.Totals.Demand, hour.Totals.Conventional + hour.Totals.Storage.Value, 1e-6);
            Assert.All(kinds, kind => Assert.Equal(hour.Schedule[$"s{kind}-0"].Energy, hour.Schedule[$"s{kind}-14"].Energy, 1e-9));
        });
    }

    [Fact]
    public void A_long_chain_of_buses_costs_what_its_two_ends_do()
    {
        MarketCase Chain(int lines) => OneNode with
        {
            Conventional = [OneNode.Conventional[0] with { Bus = "0" }, OneNode.Conventional[1] with { Bus = $"{lines}" }],
            Demand = [OneNode.Demand[0] with { Bus = $"{lines}" }],
            Storage = [new() { Id = "s", Bus = $"{lines}", Power = 10, Energy = 40, ChargeEfficiency = 0.9 }],
            Lines = [.. Enumerable.Range(0, lines).Select(bus => new Line { From = $"{bus}", To = $"{bus + 1}", Reactance = 1, Capacity = 90 + bus })],
        };

        var (far, near) = (Clear(Chain(200)), Clear(Chain(1)));

        Assert.Equal(near.Days[0].Cost, far.Days[0].Cost, 1e-5);
        Assert.Equal(near.Hours.Select(hour => hour.Prices.Energy["1"]), far.Hours.Select(hour => hour.Prices.Energy["200"]));
    }

    private static MarketCase OneNode { get; } = new()
    {
        Conventional = [new() { Id = "base", Capacity = 100, Price = 20 }, new() { Id = "peak", Capacity = 200, Price = 60 }],
        Demand = [new() { Id = "load", Quantity = Load }],
        Market = new() { Design = "auction" },
    };

    private static ClearPoint Clear(MarketCase source) =>
        DayAhead.Clear(new(Study.Of("large", source), Extensions.None), Declarations.Truthful, default).Points[0];
}
