using System.Reflection;

namespace Windfall.Markets.Results;

/// <summary>What a figure measures. Prices and shares are averaged over a scenario's periods, and the rest summed.</summary>
internal enum Dimension
{
    Money,
    Price,
    Energy,
    Share,
    Tonnes,
}

/// <summary>Describes one of the system's figures. Its output key, its place in checkpoints and its column in tables follow from it.</summary>
/// <param name="name">What readers see, if that is not its key with spaces.</param>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class FigureAttribute(Dimension dimension, string? name = null) : Attribute
{
    public Dimension Dimension => dimension;

    public string? Name => name;
}

internal enum SystemMetric
{
    [Figure(Dimension.Money)]
    Welfare,

    [Figure(Dimension.Price)]
    EnergyPrice,

    [Figure(Dimension.Price)]
    ImbalancePrice,

    [Figure(Dimension.Energy, "net imbalance")]
    Imbalance,

    [Figure(Dimension.Energy)]
    ImbalanceVolume,

    [Figure(Dimension.Money)]
    BalancingCost,

    [Figure(Dimension.Money)]
    ReserveCost,

    [Figure(Dimension.Energy)]
    LoadShed,

    [Figure(Dimension.Share)]
    LossOfLoad,

    [Figure(Dimension.Energy)]
    Spill,

    [Figure(Dimension.Money)]
    ConsumerPayment,

    [Figure(Dimension.Money)]
    OperatorBalance,

    [Figure(Dimension.Money)]
    ConsumerCost,

    [Figure(Dimension.Money)]
    ActivationPremium,

    [Figure(Dimension.Share)]
    Mitigated,

    [Figure(Dimension.Energy)]
    RedispatchVolume,

    [Figure(Dimension.Money)]
    RedispatchCost,

    [Figure(Dimension.Price)]
    IntradayPrice,

    [Figure(Dimension.Energy)]
    IntradayVolume,

    [Figure(Dimension.Energy, "imbalance volume before reactions")]
    ImbalanceBeforeReactions,

    [Figure(Dimension.Tonnes)]
    Emissions,

    [Figure(Dimension.Money)]
    CarbonCost,
}

internal enum ParticipantMetric
{
    Profit,
    Payment,
    Energy,
    Imbalance,
}

/// <summary>The figures measured in each scenario, in one list: the system's, each participant's, then each owner's.</summary>
internal sealed class Metrics(string[] participants, string[] owners)
{
    public const int PerParticipant = (int)ParticipantMetric.Imbalance + 1;

    private readonly string[] _holders = [.. participants, .. owners];
    private readonly Dictionary<string, int> _places = participants.Concat(owners).Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    /// <summary>By <see cref="SystemMetric"/>.</summary>
    public static FigureAttribute[] Described { get; } = [.. Enum.GetNames<SystemMetric>().Select(name => typeof(SystemMetric).GetField(name)!.GetCustomAttribute<FigureAttribute>()!)];

    public static int OfSystem => Described.Length;

    public int Count => OfSystem + PerParticipant * _holders.Length;

    /// <summary>Such as <c>welfare</c> and <c>s1.profit</c>.</summary>
    public IReadOnlyList<string> Names =>
        [.. OutputKeys<SystemMetric>.All, .. _holders.SelectMany(holder => OutputKeys<ParticipantMetric>.All.Select(key => $"{holder}.{key}"))];

    /// <param name="holder">A participant's place, or an owner's counted on from there.</param>
    public static int IndexOf(int holder, ParticipantMetric metric) => OfSystem + PerParticipant * holder + (int)metric;

    /// <summary>The holder whose profit a metric is, or null if it is something else.</summary>
    public static int? HolderOfProfit(int metric)
    {
        var (holder, kind) = Math.DivRem(metric - OfSystem, PerParticipant);
        return metric >= OfSystem && kind == (int)ParticipantMetric.Profit ? holder : null;
    }

    /// <summary>The place here of another case's metric, if this case has its participant.</summary>
    public int? Matching(Metrics other, int metric)
    {
        var (participant, kind) = Math.DivRem(metric - OfSystem, PerParticipant);
        return metric < OfSystem ? metric : _places.TryGetValue(other._holders[participant], out int place) ? IndexOf(place, (ParticipantMetric)kind) : null;
    }

    /// <summary>Files a value for each metric under its output keys.</summary>
    /// <param name="includes">Which participants to list, by the place of their profit.</param>
    public Figures<T> Arrange<T>(Func<int, T> valueOf, Func<int, bool>? includes = null)
    {
        IReadOnlyDictionary<string, T> Keyed(string[] keys, int first) => keys.Index().ToDictionary(key => key.Item, key => valueOf(first + key.Index));
        Dictionary<string, IReadOnlyDictionary<string, T>> Of(string[] names) => names.Where(name => includes?.Invoke(IndexOf(_places[name], 0)) ?? true)
            .ToDictionary(name => name, name => Keyed(OutputKeys<ParticipantMetric>.All, IndexOf(_places[name], 0)));
        return new() { System = Keyed(OutputKeys<SystemMetric>.All, 0), Participants = Of(participants), Firms = owners.Length > 0 ? Of(owners) : null };
    }
}
