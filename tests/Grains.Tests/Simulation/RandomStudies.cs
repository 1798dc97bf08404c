using Windfall.Markets.Bids;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Seeded markets that every design can clear. Prices are whole numbers, so ties are common.</summary>
internal static class RandomStudies
{
    public static MarketCase Create(int seed, string design, SettlementRule rule)
    {
        var random = new Random(seed);
        bool network = Markets.Extensions.None.FindDesign(design).SupportsNetwork && seed % 2 == 1;
        string Bus() => network ? $"{random.Next(3)}" : null;
        Hourly TwoHours(int low, int high) => Hourly.Series(random.Next(low, high), random.Next(low, high));
        Line Tie(int from) => new() { From = $"{from}", To = $"{(from + 1) % 3}", Reactance = random.Next(1, 4), Capacity = random.Next(70, 120) };
        return new()
        {
            Conventional = [.. Enumerable.Range(0, 4).Select(unit => new ConventionalUnit
            {
                Id = $"g{unit}",
                Bus = network ? $"{unit % 3}" : null,
                Capacity = random.Next(120, 200),
                Price = random.Next(10, 14) * 2,
                ReserveUp = random.Next(30, 50),
                ReserveDown = random.Next(30, 50),
                ReserveUpPrice = random.Next(1, 4),
                ReserveDownPrice = random.Next(1, 4),
            })],
            Wind = [.. Enumerable.Range(0, 3).Select(farm => new WindFarm
            {
                Id = $"w{farm}",
                Bus = Bus(),
                Capacity = 60,
                Forecast = TwoHours(15, 40),
                Price = random.Next(2),
                ErrorSd = random.Next(2, 6),
            })],
            Demand = [.. Enumerable.Range(0, 3).Select(load => new Demand
            {
                Id = $"d{load}",
                Bus = Bus(),
                Quantity = TwoHours(90, 130),
                Price = load == 0 ? random.Next(21, 40) : (Hourly)null,
            })],
            Lines = network ? [Tie(0), Tie(1), Tie(2)] : [],
            Market = new() { Design = design, ReserveUp = 8, ReserveDown = 8, Robustness = 0.5, Samples = 6, Premium = 3, Threshold = 0.04, ValueOfLostLoad = 300 },
            Uncertainty = new() { Correlation = 0.4, Autocorrelation = 0.7 },
            Settlement = new() { Rule = rule, Jump = random.Next(3), Pricing = (ImbalancePricing)random.Next(2), MakeWhole = random.Next(2) == 0 },
            Simulation = new() { Scenarios = 40, Seed = seed },
        };
    }

    /// <summary>With untruthful bids, biased forecasts and prices that never tie. Some are short of supply, and some have more than reserve can take.</summary>
    public static MarketCase Rough(int seed, string design, SettlementRule rule)
    {
        var (source, random) = (Create(seed, design, rule), new Random(1000 + seed));
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        StrategySettings Fixed(Levers levers) => new() { Kind = "fixed", Levers = levers };
        bool scarce = seed % 4 >= 2, hasPremiums = seed >= 4;
        return source with
        {
            Conventional = [.. source.Conventional.Select(unit => unit with { Price = unit.Price[0] + Between(0, 1), Capacity = unit.Capacity[0] * (scarce ? Between(0.25, 0.35) : 1) })
                .Select(unit => hasPremiums ? unit with { ActivationUpPrice = unit.Price[0] + Between(0, 9), ActivationDownPrice = unit.Price[0] - Between(0, 9) } : unit)],
            Wind = [.. source.Wind.Select(farm => farm with { Bias = Between(-8, 8), Price = Between(0, 1) })],
            Demand = [.. source.Demand.Select(load => load with { Bias = seed % 3 == 0 ? Between(-60, -40) : Between(-5, 5), Quantity = load.Quantity[0] + Between(0, 1) })],
            Market = source.Market with { ReserveShortfallPrice = 200 },
            Strategies = new Dictionary<string, StrategySettings>
            {
                ["g0"] = Fixed(new(Markup: Between(0, 30), ReserveMarkup: Between(0, 2))),
                ["g1"] = Fixed(new(Withhold: Between(0, 20))),
                ["w0"] = Fixed(new(Withhold: Between(-10, 10), ShrinkDown: Between(-3, 3))),
                ["d1"] = Fixed(new(Withhold: Between(-10, 10))),
            },
            Settlement = source.Settlement with { ActivationCost = hasPremiums ? ActivationCost.Offers : ActivationCost.Curve },
            Simulation = source.Simulation with { Scenarios = 6 },
        };
    }

    public static MarketCase Anticipating(this MarketCase source) =>
        source with { Strategies = new Dictionary<string, StrategySettings> { ["w1"] = new() { Kind = "anticipate", Foresight = 0.6 } } };
}
