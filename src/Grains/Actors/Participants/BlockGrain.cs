namespace Windfall.Grains.Actors.Participants;

[Alias("windfall.block")]
internal interface IBlockGrain : IParticipantGrain;

/// <summary>A block order may be made smaller, and dearer for the other side. It delivers or takes just what is accepted.</summary>
[LocalPlacement]
internal sealed class BlockGrain() : ParticipantGrain(Declare), IBlockGrain
{
    public static Bid Declare(Bid truth, in Levers levers)
    {
        double quantity = Math.Clamp(truth.Quantity - levers.Withhold, 0, truth.Quantity);
        return truth with { Quantity = quantity, Withheld = truth.Quantity - quantity, Price = truth.Price + truth.Sign * levers.Markup };
    }
}
