namespace Windfall.Grains.Actors.Participants;

[Alias("windfall.demand")]
internal interface IDemandGrain : IParticipantGrain;

/// <summary>A consumer may bid for less or more than it will take, and below what energy is worth to it.</summary>
[LocalPlacement]
internal sealed class DemandGrain() : ParticipantGrain(Declare), IDemandGrain
{
    public static Bid Declare(Bid truth, in Levers levers)
    {
        double quantity = Math.Max(truth.Quantity - levers.Withhold, 0);
        return truth with { Quantity = quantity, Withheld = truth.Quantity - quantity, Price = truth.Price - levers.Markup };
    }
}
