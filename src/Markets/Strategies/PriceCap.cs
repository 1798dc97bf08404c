namespace Windfall.Markets.Strategies;

/// <summary>What a seller does about a cap on the energy price. The cutting of offers is the market's own rule.</summary>
internal static class PriceCap
{
    /// <summary>MW whose true cost is above the cap are not offered, as far as they need not run.</summary>
    public static Bid WithoutLosses(Bid truth, Bid declared, double cap)
    {
        if (!truth.Sells || truth.PriceOf(truth.StepCount - 1) <= cap)
        {
            return declared;
        }

        double worthwhile = truth.Steps?.Where(step => step.Price <= cap).Sum(step => step.Quantity) ?? 0;
        double forced = truth.MustRun > 0 ? Math.Max(truth.MustRun, truth.Unit?.MinOutput ?? 0) : 0;
        double quantity = Math.Min(declared.Quantity, Math.Max(worthwhile, forced));
        return declared with
        {
            Quantity = quantity,
            Steps = declared.Steps?.Cheapest(quantity, price => price),
            Limit = declared.Kind == ParticipantKind.Wind ? quantity : null,
            RangeDown = Math.Min(declared.RangeDown, quantity),
        };
    }
}
