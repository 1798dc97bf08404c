using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;
using Windfall.Inputs.Documents;
using Windfall.Markets.Bids;
using Windfall.Markets.Studies;
using Windfall.Markets.Validation;
using static Windfall.Inputs.Keys.Shapes;

namespace Windfall.Inputs.Keys;

/// <summary>The sections of a study file.</summary>
internal static class StudyKeys
{
    public const int Format = 1;

    private static readonly RecordShape<ListedOutcome> Outcome = new(new(0, ImmutableDictionary<string, Hourly>.Empty))
    {
        { "probability", Number, (outcome, share) => outcome with { Probability = share }, "Above 0. Together they sum to 1.", true },
        { "values", new DictionaryShape<Hourly>(HourlyShape.Instance), (outcome, values) => outcome with { Values = values }, "MW by id. An id left out is at its forecast." },
    };

    private static readonly Shape<(double All, IReadOnlyList<IReadOnlyList<double>>? Matrix)> Correlation = new EitherShape<(double, IReadOnlyList<IReadOnlyList<double>>?)>(
        node => node is ListNode,
        new ListShape<IReadOnlyList<double>>(new ListShape<double>(Number, 0), []).As(matrix => (0.0, (IReadOnlyList<IReadOnlyList<double>>?)matrix)),
        Number.As(all => (all, default(IReadOnlyList<IReadOnlyList<double>>))));

    private static readonly RecordShape<UncertaintySettings> Uncertainty = new(new())
    {
        {
            "distribution", Choice([.. Enum.GetValues<Distribution>().Select(value => (value.ToString().ToLowerInvariant(), value))]),
            (section, distribution) => section with { Distribution = distribution }, "How output is drawn. Default: outcomes if any are listed, else normal."
        },
        {
            "correlation", Correlation, (section, given) => section with { Correlation = given.All, CorrelationMatrix = given.Matrix },
            "Between the farms' errors: one number, or a matrix in the order of the farms. Default 0."
        },
        { "autocorrelation", Number, (section, value) => section with { Autocorrelation = value }, "Between the errors of one hour and the next. Default 0." },
        { "outcomes", TableKeys.ListOf(Outcome), (section, outcomes) => section with { Outcomes = outcomes }, "The ways in which an hour may turn out." },
    };

    private static readonly RecordShape<SettlementSettings> Settlement = new(new())
    {
        {
            "rule", Choice(("linear", SettlementRule.Linear), ("activation", SettlementRule.Activation)), (section, rule) => section with { Rule = rule },
            "How imbalance is priced. Default: activation if any point of the study has a reserve requirement or a design that sets its own, else linear."
        },
        { "slope", Number, (section, slope) => section with { Slope = slope }, "Linear: how far the price moves per MW of system imbalance. Default 0.1." },
        { "jump", Number, (section, jump) => section with { Jump = jump }, "Linear: the gap between the short and the long price at no imbalance. Default 0." },
        {
            "pricing", Choice(("single", ImbalancePricing.SinglePrice), ("dual", ImbalancePricing.DualPrice)), (section, pricing) => section with { Pricing = pricing },
            "With dual, an imbalance that helps the system gets the day-ahead price, and none fares better than that. Default single."
        },
        { "free_bids", Flag, (section, on) => section with { FreeBids = on }, "Activation: also use offered reserve that was not bought. Default false." },
        { "make_whole", Flag, (section, on) => section with { MakeWhole = on }, "Pay producers what their day-ahead revenue falls short of their offers. Default false." },
        {
            "activation_cost", Choice(("curve", ActivationCost.Curve), ("offers", ActivationCost.Offers)), (section, cost) => section with { ActivationCost = cost },
            "What activated energy truly costs: the offer curve, so that activation prices above it are rent, or those prices. Default curve."
        },
    };

    public static RecordShape<SimulationSettings> Simulation { get; } = new(new())
    {
        { "scenarios", Count, (section, count) => section with { Scenarios = count }, "How many runs of all the hours to simulate. Default 1000." },
        { "seed", Whole, (section, seed) => section with { Seed = seed }, "Fixes all random numbers. Default 1." },
        { "hours", Count, (section, count) => section with { Hours = count }, "How many hours to simulate. Default: all that the series share, else 1." },
        { "start", Text, (section, _) => section, "The first hour: a time, or how many hours to skip. Default: the first that the series share." },
        { "tolerance", Number, (section, share) => section with { Tolerance = share }, "Equilibrium: the share of its profit that a player must gain to move. Default 0.0001." },
        { "rounds", Count, (section, count) => section with { Rounds = count }, "Equilibrium: the most rounds of best responses. Default 50." },
    };

    /// <summary>Keys that leave the case as it is here are read by <see cref="StudyLoader"/>.</summary>
    public static RecordShape<MarketCase> Study { get; } = new(new() { Market = MarketKeys.Market.Blank })
    {
        { "$schema", Text, (market, _) => market, "The JSON Schema that editors check this file against." },
        { "format", Count, (market, _) => market, "The version of the study format. Default 1." },
        { "name", Text, (market, _) => market, "The study's name. Default: the file's name." },
        { "conventional", TableKeys.TableOf(TableKeys.Conventional), (market, rows) => market with { Conventional = rows }, "Producers that deliver what they are told to." },
        { "wind", TableKeys.TableOf(TableKeys.Wind), (market, rows) => market with { Wind = rows }, "Producers whose output is uncertain, solar too." },
        { "demand", TableKeys.TableOf(TableKeys.Demand), (market, rows) => market with { Demand = rows }, "Buyers of energy." },
        { "lines", TableKeys.TableOf(TableKeys.Lines), (market, rows) => market with { Lines = rows }, "The network." },
        { "market", MarketKeys.Market, (market, section) => market with { Market = section }, "The design and its settings.", true },
        { "uncertainty", Uncertainty, (market, section) => market with { Uncertainty = section }, "How output and demand depart from their forecasts." },
        { "strategies", new DictionaryShape<StrategySettings>(new StrategyShape()), (market, section) => market with { Strategies = section }, "By id: how it bids. Default truthful." },
        { "settlement", Settlement, (market, section) => market with { Settlement = section }, "How imbalances are settled." },
        { "simulation", Simulation, (market, section) => market with { Simulation = section }, "Scenarios, seed and hours." },
        {
            "sweep", new NodeShape(() => new() { ["type"] = "object", ["additionalProperties"] = OfType("array") }), (market, _) => market,
            "By dotted path: a list of values. The points are all combinations, the last path varying fastest."
        },
        { "game", new DictionaryShape<IReadOnlyList<LeverRange>>(Player()), (market, section) => market with { Game = section }, "By id: the levers that it may move, each with [low, high]." },
    };

    private static RecordShape<IReadOnlyList<LeverRange>> Player()
    {
        RecordShape<IReadOnlyList<LeverRange>> player = new([]);
        foreach (var lever in Levers.All)
        {
            player.Add(Levers.KeyOf(lever), new RangeShape(lever), (ranges, range) => [.. ranges.Append(range).OrderBy(each => each.Lever)], StrategyShape.MeaningOf(lever));
        }

        return player;
    }

    private sealed class RangeShape(Lever lever) : Shape<LeverRange>
    {
        public override JsonObject Schema() => new() { ["type"] = "array", ["items"] = Number.Schema(), ["minItems"] = 2, ["maxItems"] = 2 };

        public override bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out LeverRange value)
        {
            value = new(lever, 0, 0);
            if (node is not ListNode { Items: [var first, var second] })
            {
                reading.Refuse(node, path, "two numbers, [low, high]");
            }
            else if (Number.TryRead(first, path, reading, out double low) & Number.TryRead(second, path, reading, out double high))
            {
                value = new(lever, low, high);
            }

            // A refused range stays in as [0, 0], or its player would also be blamed for having none.
            return true;
        }
    }
}
