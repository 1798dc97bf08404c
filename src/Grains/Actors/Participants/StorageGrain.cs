namespace Windfall.Grains.Actors.Participants;

[Alias("windfall.storage")]
internal interface IStorageGrain : IParticipantGrain;

/// <summary>A store may offer less power, and ask more for what it sells. When it charges is the market's choice.</summary>
[LocalPlacement]
internal sealed class StorageGrain() : ParticipantGrain(Declare), IStorageGrain
{
    public static Bid Declare(Bid truth, in Levers levers)
    {
        double power = Math.Clamp(truth.Quantity - levers.Withhold, 0, truth.Quantity);
        return truth with
        {
            Quantity = power,
            Withheld = truth.Quantity - power,
            Price = truth.Price + levers.Markup,
            ReserveUpPrice = truth.ReserveUpPrice + levers.ReserveMarkup,
            ReserveDownPrice = truth.ReserveDownPrice + levers.ReserveMarkup,
            ActivationUpPrice = truth.ActivationUpPrice + levers.ActivationMarkup,
            ActivationDownPrice = truth.ActivationDownPrice - levers.ActivationMarkup,
            React = levers.React,
        };
    }
}
