namespace Windfall.Markets.Studies;

internal static class Fleet
{
    private static readonly ParticipantKind[] Kinds = [ParticipantKind.Conventional, ParticipantKind.Storage, ParticipantKind.Wind];

    /// <summary>The kind that an owner's levers move: its conventional units, or else its stores, or else its farms.</summary>
    /// <returns>Null if it has none of them.</returns>
    public static ParticipantKind? KindOf(IEnumerable<Participant> members) =>
        Kinds.Where(kind => members.Any(member => member.Kind == kind)).Cast<ParticipantKind?>().FirstOrDefault();
}
