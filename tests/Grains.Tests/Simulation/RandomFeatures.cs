using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Seeded studies in which every feature may meet every other. A new key gets a line in <see cref="Draw(int)"/>.</summary>
internal sealed class RandomFeatures(int seed)
{
    public const int Hours = 4;
    public const double CarbonPrice = 4;

    private readonly Random _random = new(7000 + seed);

    public static MarketCase Draw(int seed) => new RandomFeatures(seed).Draw();

    /// <summary>The same studies, with an intraday auction, trips, reactions, tracked levels and scarcity prices.</summary>
    public static MarketCase DrawWithRealTime(int seed)
    {
        var features = new RandomFeatures(seed);
        return features.WithRealTime(features.Draw());
    }

    /// <summary>One player with one lever, which may choose by period.</summary>
    public static MarketCase WithGame(MarketCase source, int seed)
    {
        (string Player, LeverRange Range)[] games =
        [
            ("g2", new(Lever.Withhold, 0, 30)), ("firm", new(Lever.Markup, 0, 20)), ("w1", new(Lever.Withhold, -10, 10)),
            ("w0", new(Lever.ShrinkDown, -5, 5)), ("d1", new(Lever.Withhold, 0, 20)),
        ];
        var (player, range) = games[new Random(seed).Next(games.Length)];
        (player, range) = source.Settlement.SignalSd > 0 ? ("firm", new(Lever.React, 0, 1)) : (player, range);
        (player, range) = source.Redispatches && seed % 2 == 0 ? ("firm", new(Lever.RedispatchMarkup, 0, 20)) : (player, range);

        // Bids that differ by scenario keep solvers between messages, which is where one batch could reach into another.
        source = seed % 5 is 0 or 2 or 3 ? source.Anticipating() : source;

        // A search takes hundreds of trials, so where each is slow the player has one action.
        bool isQuick = source.Link is null && Extensions.None.FindDesign(source.Market.Design) is { UsesOutcomes: false, Effort: <= ClearingEffort.OneProgram };
        range = isQuick ? range : range with { Low = range.High };
        (player, range) = isQuick && seed % 3 == 1 ? ("firm", LeverRange.Free) : (player, range);
        return source with
        {
            Game = new Dictionary<string, IReadOnlyList<LeverRange>> { [player] = [range] },
            Simulation = source.Simulation with { Actions = seed % 7 > 1 ? ActionTiming.PerPeriod : ActionTiming.Constant },
        };
    }

    /// <summary>Two players with a lever each, and so little effort that searches of every kind are cut short somewhere.</summary>
    public static MarketCase WithRivals(MarketCase source, int seed)
    {
        var alone = WithGame(source, seed);
        var (player, ranges) = alone.Game.Single();
        double withheld = ranges[0].IsFree ? 20 : ranges[0].High - ranges[0].Low;
        return alone with
        {
            Game = new Dictionary<string, IReadOnlyList<LeverRange>> { [player] = ranges, ["d0"] = [new(Lever.Withhold, 0, withheld)] },
            Simulation = alone.Simulation with { Effort = 0.0005 * (1 + seed % 4), Starts = 1 + seed % 3 },
        };
    }

    private MarketCase Draw()
    {
        var design = Extensions.None.Designs[seed % Extensions.None.Designs.Count];
        var source = RandomStudies.Rough(_random.Next(1000), design.Name, Chance(0.5) ? SettlementRule.Linear : SettlementRule.Activation);
        source = source with
        {
            Wind = [.. source.Wind.Select(farm => farm with { Forecast = Series(15, 40) })],
            Demand = [.. source.Demand.Select(load => load with { Quantity = Series(80, 130) })],
            Conventional = [.. source.Conventional.Select(unit => unit.Id is "g0" or "g3" ? unit with { Owner = "firm" } : unit)],
            Market = source.Market with { Samples = 3, ReserveFactorWind = 0.2, Gap = 0, Horizon = Chance(0.5) ? 2 : 24, Lookahead = _random.Next(2) },
            Settlement = source.Settlement with { FreeBids = Chance(0.5), Netting = Chance(0.5) ? Netting.Owner : Netting.Participant },
            Simulation = source.Simulation with { Scenarios = 3 },
        };
        source = Chance(0.4) ? source with { Market = source.Market with { PriceCap = Between(25, 70) } } : source;
        source = Chance(0.4) ? source with { Market = source.Market with { Payment = PaymentRule.PayAsBid } } : source;
        source = Chance(0.4) ? WithContracts(source) : source;
        source = Chance(0.4) ? WithAdaptiveFarm(source) : source;
        source = design.LinksPeriods && Chance(0.4) ? WithRamps(source) : source;
        source = design.LinksPeriods && Chance(0.25) ? WithCommitment(source) : source;
        source = design.LinksPeriods && Chance(0.25) ? WithStore(source) : source;
        source = design.LinksPeriods && Chance(0.2) ? WithBlock(source) : source;
        source = design.SupportsNetwork && Chance(0.35) ? WithMitigation(source) : source;
        source = source.Lines.Count > 0 && Chance(0.35) ? WithLink(source) : source;
        source = source.Lines.Count > 0 && Chance(0.65) ? WithZones(source) : source;
        return source.Link is not null && seed % 5 < 3 ? WithOutages(source) : source;
    }

    /// <summary>The same costs, of which fuel and carbon now make a part. Each MWh emits <see cref="TonnesOf"/>.</summary>
    public static MarketCase WithFuels(MarketCase source)
    {
        // Halves and quarters, so that the whole cost is the same to the bit.
        ConventionalUnit Burning(ConventionalUnit unit) =>
            unit with { Fuel = "gas", HeatRate = 4 * TonnesOf(unit), Price = unit.Price[0] - 4 * TonnesOf(unit) * (1 + 0.25 * CarbonPrice) };

        return WithUnits(source, Burning) with
        {
            Fuels = [new() { Id = "gas", Price = 1, Emissions = 0.25 }],
            Market = source.Market with { CarbonPrice = CarbonPrice },
        };
    }

    public static double TonnesOf(ConventionalUnit unit) => unit.Id is "g0" or "g1" ? 0.5 : 0.25;

    /// <summary>The committed unit is out for an hour, and a unit with ramps loses half its capacity in another.</summary>
    private static MarketCase WithOutages(MarketCase source) => WithUnits(source, unit =>
    {
        double full = unit.Capacity[0];
        return unit.MinOutput is not null ? unit with { Capacity = Hourly.Series(full, 0, full, full), StopCost = 40 }
            : unit is { Id: "g1", RampDown: not null } ? unit with { Capacity = Hourly.Series(full, full, full / 2, full) }
            : unit;
    });

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private double Between(double low, double high) => low + (high - low) * _random.NextDouble();

    private Hourly Series(double low, double high) => Hourly.Series([.. Enumerable.Range(0, Hours).Select(_ => Between(low, high))]);

    private MarketCase WithContracts(MarketCase source) => source with
    {
        Contracts =
        [
            new() { Seller = "w0", Kind = (ContractKind)_random.Next(3), Price = Between(10, 40) },
            new() { Seller = "g1", Buyer = "d1", Price = Between(20, 40), Quantity = Series(0, 50) },
            new() { Seller = "firm", Buyer = "d0", Price = 30, Quantity = seed % 2 == 0 ? 40 : null },
        ],
    };

    /// <summary>Its thresholds are low enough for the markups of these studies to fail.</summary>
    private MarketCase WithMitigation(MarketCase source) => source with
    {
        Market = source.Market with
        {
            Mitigation = new()
            {
                Test = (MitigationTest)_random.Next(3),
                Adder = Between(0, 0.05),
                MustOffer = Chance(0.5),
                Suppliers = _random.Next(1, 4),
                Conduct = Between(0, 3),
                Impact = Between(0, 1),
            },
        },
    };

    private MarketCase WithRealTime(MarketCase source)
    {
        var strategies = new Dictionary<string, StrategySettings>(source.Strategies);
        void Set(string id, Lever lever, double value)
        {
            var own = strategies.GetValueOrDefault(id) ?? new() { Kind = "fixed" };
            strategies[id] = own with { Levers = own.Levers.With(lever, value) };
        }

        if (Chance(0.5))
        {
            source = source with { Intraday = new() { Foresight = Between(0, 1) } };
            Set("g0", Lever.IntradayMarkup, Between(-5, 10));
            Set("d1", Lever.IntradayWithhold, Between(-5, 5));
        }

        if (source.Storage.Count == 0 && Extensions.None.FindDesign(source.Market.Design).LinksPeriods && Chance(0.4))
        {
            source = WithStore(source);
        }

        foreach (string id in ((string[])["g1", "firm", "w0", .. source.Storage.Select(store => store.Id)]).Where(_ => Chance(0.4)))
        {
            Set(id, Lever.React, Between(0, 1.5));
        }

        source = Chance(0.5) ? WithUnits(source, unit => unit with { TripRate = Between(0, 0.2), TripHours = Between(0.5, 3) }) : source;
        bool activates = source.Settlement.Rule == SettlementRule.Activation;
        return source with
        {
            Storage = [.. source.Storage.Select(store =>
                store with { ReserveUp = 10, ReserveDown = 10, ActivationUpPrice = 22, ActivationDownPrice = 8 })],
            Strategies = strategies,
            Settlement = source.Settlement with
            {
                SignalSd = Chance(0.5) ? Between(0, 10) : 0,
                StoreLevels = StoreLevelRule.Tracked,
                Scarcity = activates && Chance(0.5) ? [new(Between(0, 30), Between(0, 200))] : [],
            },
        };
    }

    private MarketCase WithLink(MarketCase source) => source with
    {
        Links = [new() { From = source.Lines[0].From, To = source.Lines[^1].From, Capacity = Between(0, 15),
            CapacityBack = Between(0, 15) }],
    };

    private MarketCase WithZones(MarketCase source)
    {
        string[] buses = [.. source.Lines.SelectMany(line => new[] { line.From, line.To }).Distinct()];
        bool isSplit = Chance(0.6);
        var strategies = new Dictionary<string, StrategySettings>(source.Strategies);
        strategies["g1"] = strategies["g1"] with { Levers = strategies["g1"].Levers with { RedispatchMarkup = Between(0, 10) } };
        if (strategies.ContainsKey("w1"))
        {
            strategies["g2"] = new() { Kind = "anticipate" };
        }

        return source with
        {
            Lines = [.. source.Lines.Select(line => line with { Capacity = line.Capacity[0] * Between(0.2, 0.7) })],
            Buses = isSplit ? [.. buses.Select((bus, place) => new NetworkBus { Id = bus, Zone = place == 0 ? "small" : "large" })] : [],
            Borders = isSplit && Chance(0.5)
                ? [new() { From = "large", To = "small", Capacity = Series(20, 150), CapacityBack = 200 }]
                : [],
            Market = source.Market with { Grid = Chance(0.5) ? MarketGrid.Zonal : MarketGrid.FlowBased, MinMargin = Between(0.2, 1) },
            Redispatch = new()
            {
                Rule = (RedispatchRule)_random.Next(2),
                Payment = (PaymentRule)_random.Next(2),
                Penalty = Chance(0.5) ? Between(0, 20) : 0,
            },
            Strategies = strategies,
        };
    }

    private MarketCase WithAdaptiveFarm(MarketCase source)
    {
        StrategySettings[] strategies = [new() { Kind = "anticipate" }, new() { Kind = "anticipate", Foresight = 0.6 }, new() { Kind = "learn" }];

        // Without a markup on reserve, the run's reserve_cost is the true one.
        var markingUp = source.Strategies["g0"] with { Levers = source.Strategies["g0"].Levers with { ReserveMarkup = 0 } };
        return source with { Strategies = new Dictionary<string, StrategySettings>(source.Strategies) { ["g0"] = markingUp, ["w1"] = strategies[_random.Next(3)] } };
    }

    private MarketCase WithRamps(MarketCase source) =>
        WithUnits(source, unit => unit.Id is "g1" or "g2" ? unit with { RampUp = Between(8, 30), RampDown = Between(8, 30) } : unit);

    private MarketCase WithCommitment(MarketCase source) => WithUnits(source, unit => unit.Id != "g3" ? unit : unit with
    {
        MinOutput = Between(5, 20),
        NoLoadCost = Between(0, 50),
        StartCost = [new(0, Between(0, 300))],
        InitialHours = -5,
    });

    private MarketCase WithStore(MarketCase source) => source with
    {
        Storage = [new() { Id = "s0", Bus = source.Demand[0].Bus, Power = Between(5, 20), Energy = 30, ChargeEfficiency = 0.9, Price = Between(0, 1) }],
    };

    private MarketCase WithBlock(MarketCase source) =>
        source with { Blocks = [new() { Id = "b0", Bus = source.Demand[1].Bus, Price = Between(18, 24), Quantity = Series(5, 20) }] };

    private static MarketCase WithUnits(MarketCase source, Func<ConventionalUnit, ConventionalUnit> change) =>
        source with { Conventional = [.. source.Conventional.Select(change)] };
}
