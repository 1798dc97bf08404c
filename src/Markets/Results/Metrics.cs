using System.Reflection;

namespace Windfall.Markets.Results;

/// <summary>What a figure measures. Prices and shares are averaged over a scenario's periods, and the rest summed.</summary>
internal enum Dimension
{
    Money,
    Price,
    Energy,
    Share,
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
}

internal enum ParticipantMetric
{
    Profit,
    Payment,
    Energy,
    Imbalance,
}

/// <summary>The figures measured in each scenario, in one list: the system's, then each participant's.</summary>
internal sealed class Metrics(IReadOnlyList<Participant> participants)
{
    public const int PerParticipant = (int)ParticipantMetric.Imbalance + 1;

    private readonly IReadOnlyList<Participant> _participants = participants;
    private readonly Dictionary<string, int> _places = participants.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

    /// <summary>By <see cref="SystemMetric"/>.</summary>
    public static FigureAttribute[] Described { get; } = [.. Enum.GetNames<SystemMetric>().Select(name => typeof(SystemMetric).GetField(name)!.GetCustomAttribute<FigureAttribute>()!)];

    public static int OfSystem => Described.Length;

    public int Count => OfSystem + PerParticipant * _participants.Count;

    /// <summary>Such as <c>welfare</c> and <c>s1.profit</c>.</summary>
    public IReadOnlyList<string> Names =>
        [.. OutputKeys<SystemMetric>.All, .. _participants.SelectMany(participant => OutputKeys<ParticipantMetric>.All.Select(key => $"{participant.Id}.{key}"))];

    public static int IndexOf(int participant, ParticipantMetric metric) => OfSystem + PerParticipant * participant + (int)metric;

    /// <summary>The metrics that a search measures.</summary>
    public static int[] OfSearch(int player) =>
        [(int)SystemMetric.Welfare, IndexOf(player, ParticipantMetric.Profit), IndexOf(player, ParticipantMetric.Payment), (int)SystemMetric.LoadShed];

    /// <summary>The place here of another case's metric, if this case has its participant.</summary>
    public int? Matching(Metrics other, int metric)
    {
        var (participant, kind) = Math.DivRem(metric - OfSystem, PerParticipant);
        return metric < OfSystem ? metric : _places.TryGetValue(other._participants[participant].Id, out int place) ? IndexOf(place, (ParticipantMetric)kind) : null;
    }

    /// <summary>Files a value for each metric under its output keys.</summary>
    /// <param name="includes">Which participants to list, by the place of their profit.</param>
    public Figures<T> Arrange<T>(Func<int, T> valueOf, Func<int, bool>? includes = null)
    {
        IReadOnlyDictionary<string, T> Keyed(string[] keys, int first) => keys.Index().ToDictionary(key => key.Item, key => valueOf(first + key.Index));
        return new()
        {
            System = Keyed(OutputKeys<SystemMetric>.All, 0),
            Participants = _participants.Index().Where(entry => includes?.Invoke(IndexOf(entry.Index, 0)) ?? true)
                .ToDictionary(entry => entry.Item.Id, entry => Keyed(OutputKeys<ParticipantMetric>.All, IndexOf(entry.Index, 0))),
        };
    }
}
