using System.Text.Json;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Settlement;

internal enum SystemMetric
{
    Welfare,
    EnergyPrice,
    ImbalancePrice,
    Imbalance,
    ImbalanceVolume,
    BalancingCost,
    ReserveCost,
    LoadShed,
    LossOfLoad,
    Spill,
    ConsumerPayment,
    OperatorBalance,
    ConsumerCost,
    ActivationPremium,
}

internal enum ParticipantMetric
{
    Profit,
    Payment,
    Energy,
    Imbalance,
}

/// <summary>The output keys of an enumeration's members.</summary>
internal static class Keys<T>
    where T : struct, Enum
{
    public static string[] All { get; } = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.SnakeCaseLower.ConvertName);
}

/// <summary>The figures measured in each scenario, in one list: the system's, then each participant's.</summary>
internal sealed class Metrics(IReadOnlyList<Participant> participants)
{
    public const int OfSystem = (int)SystemMetric.ActivationPremium + 1;
    public const int PerParticipant = (int)ParticipantMetric.Imbalance + 1;

    private readonly IReadOnlyList<Participant> _participants = participants;
    private readonly Dictionary<string, int> _places = participants.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

    public int Count => OfSystem + PerParticipant * _participants.Count;

    /// <summary>Such as <c>welfare</c> and <c>s1.profit</c>.</summary>
    public IReadOnlyList<string> Names =>
        [.. Keys<SystemMetric>.All, .. _participants.SelectMany(participant => Keys<ParticipantMetric>.All.Select(key => $"{participant.Id}.{key}"))];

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
            System = Keyed(Keys<SystemMetric>.All, 0),
            Participants = _participants.Index().Where(entry => includes?.Invoke(IndexOf(entry.Index, 0)) ?? true)
                .ToDictionary(entry => entry.Item.Id, entry => Keyed(Keys<ParticipantMetric>.All, IndexOf(entry.Index, 0))),
        };
    }
}
