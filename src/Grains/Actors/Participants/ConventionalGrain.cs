namespace Windfall.Grains.Actors.Participants;

[Alias("windfall.conventional")]
internal interface IConventionalGrain : IParticipantGrain;

/// <summary>A unit may keep back its dearest MW and raise its prices, those of its starts too.</summary>
[LocalPlacement]
internal sealed class ConventionalGrain() : ParticipantGrain(Declare), IConventionalGrain
{
    public static Bid Declare(Bid truth, in Levers levers)
    {
        // Withholding stops at what it must run, and at its minimum output unless it takes all capacity.
        bool staysOff = levers.Withhold >= truth.Quantity && truth.MustRun == 0;
        double least = staysOff ? 0 : Math.Min(Math.Max(truth.MustRun, truth.Unit?.MinOutput ?? 0), truth.Quantity);
        double quantity = Math.Clamp(truth.Quantity - levers.Withhold, least, truth.Quantity), markup = levers.Markup;
        return truth with
        {
            Quantity = quantity,
            Withheld = truth.Quantity - quantity,
            Price = truth.Price + markup,
            Steps = truth.Steps?.Cheapest(quantity, price => price + markup),
            ReserveUpPrice = truth.ReserveUpPrice + levers.ReserveMarkup,
            ReserveDownPrice = truth.ReserveDownPrice + levers.ReserveMarkup,
            ActivationUpPrice = truth.ActivationUpPrice + levers.ActivationMarkup,
            ActivationDownPrice = truth.ActivationDownPrice - levers.ActivationMarkup,
            React = levers.React,
            RedispatchMarkup = levers.RedispatchMarkup,
            Unit = truth.Unit is { IsCommitted: true } terms && levers.StartMarkup != 0 ? WithDearerStarts(terms, levers.StartMarkup) : truth.Unit,
        };
    }

    protected override AdaptiveBid Adapt(TrialSetup trial, int participant, Interval scenarios, MarketView view) =>
        trial.Strategies[participant].Kind == StrategySettings.Anticipate
            ? new(view.TrueBid, LeverColumns.None.Plus(trial.OwnersLevers(participant, view.Period), Pool), Declare)
            {
                AtOpportunityCost = OpportunityCost.Of(view, trial.Case.Source.Redispatch),
            }
            : base.Adapt(trial, participant, scenarios, view);

    private static UnitTerms WithDearerStarts(UnitTerms terms, double markup) =>
        terms with { StartCosts = [.. terms.StartCosts.DefaultIfEmpty(new StartCost(0, 0)).Select(start => start with { Cost = start.Cost + markup })] };
}
