namespace Windfall.Markets.Bids;

public enum ParticipantKind
{
    Conventional,
    Wind,
    Demand,
    Storage,
    Block,
}
