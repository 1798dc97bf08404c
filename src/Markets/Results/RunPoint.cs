using System.Text.Json.Serialization;

namespace Windfall.Markets.Results;

/// <summary>The Monte Carlo result at one point.</summary>
public sealed record RunPoint : SimulatedPoint
{
    /// <summary>By output key, such as <c>welfare</c>.</summary>
    [JsonPropertyName("system")]
    public required IReadOnlyDictionary<string, Statistic> System { get; init; }

    /// <summary>By id, then <c>profit</c>, <c>payment</c>, <c>energy</c> or <c>imbalance</c>.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyDictionary<string, Statistic>> Participants { get; init; }

    /// <summary>By owner: the same figures, summed over its members within each scenario. Null if nobody has an owner.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, Statistic>>? Firms { get; init; }

    /// <summary>By id of a participant that has an owner. Null if nobody has.</summary>
    public IReadOnlyDictionary<string, string>? Owners { get; init; }

    /// <summary>What welfare takes activated energy to cost. Null if that is the default, its offer curve.</summary>
    public ActivationCost? ActivationCost { get; init; }

    /// <summary>Paired differences from the first point, from the second point on.</summary>
    public Figures<Estimate>? VersusFirst { get; init; }

    /// <summary>On the point of a sweep with the most welfare: paired differences from the next best.</summary>
    public RunnerUp? VersusRunnerUp { get; init; }

    /// <summary>Null without a network, and in a result of the first two releases, like the lines.</summary>
    public IReadOnlyDictionary<string, BusFigures>? Buses { get; init; }

    public IReadOnlyDictionary<string, LineFigures>? Lines { get; init; }

    /// <summary>By id.</summary>
    public required IReadOnlyDictionary<string, ParticipantKind> Kinds { get; init; }

    /// <summary>
    /// By id: its mean cash from <c>energy</c>, <c>reserve</c>, <c>imbalance</c>, <c>activation</c> (with spill and
    /// shedding), <c>premium</c>, <c>make_whole</c>, <c>charges</c> (cover and reserve charges), <c>contracts</c>,
    /// <c>redispatch</c> and <c>intraday</c>. They sum to its payment.
    /// </summary>
    public required IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Ledger { get; init; }

    /// <summary>
    /// Means over scenarios, hour by hour, of <c>energy_price</c>, <c>imbalance_price</c>, <c>reserve_up_price</c>,
    /// <c>reserve_down_price</c>, and the scheduled <c>conventional</c>, <c>wind</c>, <c>demand</c>, <c>reserve_up</c> and <c>reserve_down</c>,
    /// and that schedule's <c>energy_welfare</c> and <c>day_ahead_welfare</c> at true costs and values. And
    /// <c>shortfall_covered</c>: how far wind and demand may fall short of their forecasts before up reserve runs out.
    /// Where periods are linked, also the net injection of <c>storage</c> and of <c>blocks</c>.
    /// </summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<double>> Hourly { get; init; }

    /// <summary>By id of a learner or an added strategy: the hourly means of its <c>profit</c> and of each lever that it moved.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyDictionary<string, IReadOnlyList<double>>> Paths { get; init; }

    /// <summary>The estimate of welfare as the scenarios came in.</summary>
    public required IReadOnlyList<ConvergenceStep> Convergence { get; init; }

    /// <summary>The first hour's bids and clearing, with adaptive participants truthful.</summary>
    public required MeritOrder MeritOrder { get; init; }

    /// <summary>The schedule of the first horizon, with adaptive participants truthful. Null unless periods are linked.</summary>
    public HorizonSchedule? FirstHorizon { get; init; }
}

/// <summary>Paired differences from the point with the second most welfare.</summary>
public sealed record RunnerUp : Figures<Estimate>
{
    /// <summary>Its place among the points, counted from 0.</summary>
    [JsonPropertyOrder(-1)]
    public required int Point { get; init; }
}

/// <summary>A horizon's schedule. Lists have one entry a period.</summary>
/// <param name="Injection">By id: MW sold, or as a negative number bought.</param>
/// <param name="On">By id of a committed unit: 1 or 0.</param>
/// <param name="Level">By id of a store: MWh at the end of the period.</param>
/// <param name="Price">The energy price, weighted by demand.</param>
public sealed record HorizonSchedule(
    IReadOnlyDictionary<string, IReadOnlyList<double>> Injection,
    IReadOnlyDictionary<string, IReadOnlyList<double>> On,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Level,
    IReadOnlyList<double> Price);
public sealed record ConvergenceStep(int Scenarios, double Mean, double Se);

/// <param name="Offers">From the cheapest.</param>
/// <param name="Bids">From the dearest.</param>
/// <param name="Quantity">The energy cleared.</param>
/// <param name="Price">The energy price, weighted by demand.</param>
public sealed record MeritOrder(IReadOnlyList<MeritStep> Offers, IReadOnlyList<MeritStep> Bids, double Quantity, double Price)
{
    /// <summary>It travels from a batch with the merit order, and is given beside it in results.</summary>
    [JsonInclude]
    internal HorizonSchedule? Horizon { get; init; }
}

public sealed record MeritStep(string Id, double Quantity, double Price);
