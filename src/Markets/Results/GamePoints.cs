using System.Text.Json.Serialization;

namespace Windfall.Markets.Results;

/// <summary>What each player gains by deviating alone.</summary>
public sealed record IncentivesPoint : SimulatedPoint
{
    /// <summary>By id, or by name for an owner.</summary>
    public required IReadOnlyDictionary<string, PlayerIncentive> Players { get; init; }

    /// <summary>The sum of the players' gains. Null in a result of the first release, like the figures below.</summary>
    public Estimate? Exploitability { get; init; }

    /// <summary>Under the study's strategies, on the fresh scenarios.</summary>
    public Estimate? Welfare { get; init; }

    /// <summary>Under the study's strategies, on the fresh scenarios.</summary>
    public Estimate? ConsumerCost { get; init; }

    /// <summary>Under the study's strategies, on the fresh scenarios. Null in a result of the first two releases.</summary>
    public Estimate? LoadShed { get; init; }

    public Screens? Screens { get; init; }
}

/// <summary>Regulators' structural tests of market power, from truthful offers.</summary>
/// <param name="Hhi">The Herfindahl-Hirschman index of all producers' offered MW, by firm, from 0 to 10,000.</param>
/// <param name="MinRsi">
/// By player that produces: the least, over periods, of the largest factor on inelastic
/// demand that the others could serve within the lines.
/// </param>
/// <param name="PivotalShare">By player that produces: the share of periods in which that factor is below 1.</param>
public sealed record Screens(double Hhi, IReadOnlyDictionary<string, double> MinRsi, IReadOnlyDictionary<string, double> PivotalShare);

/// <summary>One player's best deviation from the study's strategies.</summary>
public sealed record PlayerIncentive
{
    /// <summary>By lever, and a member's by <c>member.lever</c>. It is a <see cref="LeversByPeriod"/> if actions are chosen by period.</summary>
    [JsonConverter(typeof(ActionConverter))]
    public required IReadOnlyDictionary<string, double> Best { get; init; }

    /// <summary>Its profit under the study's strategies, on the scenarios of the search.</summary>
    public required Estimate Profit { get; init; }

    /// <summary>Measured on fresh scenarios.</summary>
    public required Estimate Gain { get; init; }

    /// <summary>True if its offers are free. Its curve then has one markup on all those units.</summary>
    public bool? Free { get; init; }

    /// <summary>For free offers: none gain more than this in the day-ahead market. Null unless that is proven.</summary>
    public double? GainBound { get; init; }

    /// <summary>Whether the gain's 95 % interval lies above zero.</summary>
    public required bool Significant { get; init; }

    public required Estimate WelfareChange { get; init; }

    /// <summary>What its best action does to the mean day-ahead energy price.</summary>
    public Estimate? PriceChange { get; init; }

    public Estimate? ConsumerCostChange { get; init; }

    /// <summary>The levers at an end of their range, where a step beyond would gain. Null in a result of the first two releases.</summary>
    public IReadOnlyList<string>? AtLimit { get; init; }

    /// <summary>Null in a result of the first two releases.</summary>
    public Explanation? Why { get; init; }

    /// <summary>Every action that was tried for the whole run, sorted by its levers.</summary>
    public required IReadOnlyList<CurvePoint> Curve { get; init; }
}

/// <summary>An action and what it earned on the scenarios of the search, or why the market could not be cleared.</summary>
/// <param name="Action">By lever.</param>
public sealed record CurvePoint(IReadOnlyDictionary<string, double> Action, Estimate? Profit = null, Estimate? Gain = null, string? Infeasible = null)
{
    /// <summary>How many scenarios it met, if it was dropped as hopeless before it had met them all.</summary>
    public int? Scenarios { get; init; }
}

public enum EquilibriumKind
{
    /// <summary>A limit came first. The play with the least regret is given.</summary>
    None,

    Pure,

    /// <summary>A Nash equilibrium in which players draw their actions independently.</summary>
    Mixed,

    /// <summary>A coarse correlated equilibrium: one draw picks all the actions, and nobody gains by ignoring it.</summary>
    Correlated,
}

/// <summary>Play that nobody gains by leaving, and the best responses that were tried first.</summary>
public sealed record EquilibriumPoint : SimulatedPoint
{
    /// <summary>Null in a result of the first release, like the other figures of mixtures.</summary>
    public EquilibriumKind? Kind { get; init; }

    /// <summary>Whether pure best responses settled.</summary>
    public required bool Converged { get; init; }

    public required int Rounds { get; init; }

    /// <summary>The share of its profit that a player must gain for it to move.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The share of its profit that a player may still be able to gain, where best responses do not settle.</summary>
    public double? MixedTolerance { get; init; }

    /// <summary>On how many scenarios the play was found, if that is fewer than the study's.</summary>
    public int? SearchScenarios { get; init; }

    /// <summary>On how many fresh scenarios regrets and the system were measured, if that is fewer than the study's.</summary>
    public int? FreshScenarios { get; init; }

    /// <summary>By id, or by name for an owner.</summary>
    public required IReadOnlyDictionary<string, PlayerEquilibrium> Players { get; init; }

    /// <summary>The joint play, also when it is pure.</summary>
    public IReadOnlyList<JointPlay>? Mixture { get; init; }

    /// <summary>The actions at the start and after each round.</summary>
    public required IReadOnlyList<ActionProfile> Path { get; init; }

    /// <summary>The rounds that repeat, if play cycles.</summary>
    public IReadOnlyList<ActionProfile>? Cycle { get; init; }

    /// <summary>The system under the mixture. Deviations and tails are over both the weather and the draw of actions.</summary>
    [JsonPropertyName("system")]
    public required IReadOnlyDictionary<string, Statistic> System { get; init; }

    /// <summary>The system when the players bid truthfully.</summary>
    public required IReadOnlyDictionary<string, Statistic> TruthfulSystem { get; init; }

    /// <summary>Paired differences from truthful bids: the price of strategic bidding.</summary>
    public required Figures<Estimate> VersusTruthful { get; init; }

    /// <summary>The further equilibria that other starting points led to.</summary>
    public IReadOnlyList<OtherEquilibrium>? Others { get; init; }

    /// <summary>Null in a result of the first two releases, like the figures below.</summary>
    public EquilibriumSpan? Span { get; init; }

    /// <summary>By bus: the mean day-ahead price under truthful bids, and under the play.</summary>
    public IReadOnlyDictionary<string, BeforeAndAfter>? Prices { get; init; }

    /// <summary>By line that is ever full: in how many periods, under truthful bids and under the play.</summary>
    public IReadOnlyDictionary<string, BeforeAndAfter>? Binding { get; init; }

    /// <summary>How many starting points were tried.</summary>
    public int? Starts { get; init; }

    /// <summary>The share of <c>simulation.effort</c> that the search took.</summary>
    public double? EffortUsed { get; init; }
}

/// <summary>
/// The lowest and the highest mean among the equilibria found. For correlated play it covers all the coarse correlated equilibria
/// of the last finite game.
/// </summary>
public sealed record EquilibriumSpan(IReadOnlyList<double> Welfare, IReadOnlyList<double> ConsumerCost);

/// <param name="Action">Its likeliest, by lever. It is a <see cref="LeversByPeriod"/> if actions are chosen by period.</param>
/// <param name="Regret">What its best deviation would still gain against the others' part of the mixture, on fresh scenarios.</param>
public sealed record PlayerEquilibrium([property: JsonConverter(typeof(ActionConverter))] IReadOnlyDictionary<string, double> Action, Estimate Regret, Estimate Profit)
{
    /// <summary>The regret that the mixed tolerance allows it.</summary>
    public double? AllowedRegret { get; init; }

    /// <summary>True if its offers are free.</summary>
    public bool? Free { get; init; }

    /// <summary>What it earns beyond truthful bids, by the sources of <see cref="Explanation.BySource"/>.</summary>
    public IReadOnlyDictionary<string, double>? BySource { get; init; }

    /// <summary>Against truthful bids. Null unless the market is one of zones.</summary>
    public RedispatchedEnergy? Redispatched { get; init; }

    /// <summary>The levers that it plays at an end of their range, where a step beyond would gain.</summary>
    public IReadOnlyList<string>? AtLimit { get; init; }
}

/// <summary>One joint choice of actions in a mixture.</summary>
/// <param name="Actions">By player, then lever.</param>
public sealed record JointPlay(double Probability, IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Actions)
{
    /// <summary>Counted from 0, if actions are chosen by period.</summary>
    public int? Period { get; init; }

    /// <summary>Where periods are linked, entries with the same draw are played together.</summary>
    public int? Draw { get; init; }
}

/// <summary>An equilibrium that another starting point led to.</summary>
public sealed record OtherEquilibrium(
    EquilibriumKind Kind,
    Estimate Welfare,
    Estimate ConsumerCost,
    IReadOnlyDictionary<string, PlayerEquilibrium> Players,
    IReadOnlyList<JointPlay> Mixture)
{
    public Estimate? LoadShed { get; init; }
}

/// <param name="Actions">By id, then lever.</param>
public sealed record ActionProfile(int Round, [property: JsonConverter(typeof(ActionsConverter))] IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Actions);
