namespace Windfall.Grains.Actors.Participants;

[Alias("windfall.conventional")]
internal interface IConventionalGrain : IParticipantGrain;

/// <summary>A unit may keep back its dearest MW, down to what it must run, and raise its prices.</summary>
[LocalPlacement]
internal sealed class ConventionalGrain() : ParticipantGrain(Declare), IConventionalGrain
{
    public static Bid Declare(Bid truth, in Levers levers)
    {
        double quantity = Math.Clamp(truth.Quantity - levers.Withhold, truth.LeastEnergy, truth.Quantity);
        return truth with
        {
            Quantity = quantity,
            Withheld = truth.Quantity - quantity,
            Price = truth.Price + levers.Markup,
            Steps = truth.Steps is null ? null : CheapestSteps(truth.Steps, quantity, levers.Markup),
            ReserveUpPrice = truth.ReserveUpPrice + levers.ReserveMarkup,
            ReserveDownPrice = truth.ReserveDownPrice + levers.ReserveMarkup,
        };
    }

    private static PriceStep[] CheapestSteps(IReadOnlyList<PriceStep> steps, double quantity, double markup)
    {
        var kept = new PriceStep[steps.Count];
        for (int step = 0; step < kept.Length; step++)
        {
            kept[step] = new(Math.Min(steps[step].Quantity, quantity), steps[step].Price + markup);
            quantity -= kept[step].Quantity;
        }

        return kept;
    }
}
