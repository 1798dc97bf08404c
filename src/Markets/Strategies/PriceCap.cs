namespace Windfall.Markets.Strategies;

/// <summary>What a cap on the energy price does to an offer. Bids to buy stay as they are.</summary>
internal static class PriceCap
{
    /// <summary>Prices above the cap are cut to it, and MW whose true cost is above it are not offered, as far as they need not run.</summary>
    public static Bid Apply(Bid truth, Bid declared, double cap)
    {
        if (!declared.Sells)
        {
            return declared;
        }

        int last = declared.StepCount - 1;
        bool isTooDear = truth.PriceOf(last) > cap;
        if (!isTooDear)
        {
            return declared.PriceOf(last) > cap ? Cut(declared, declared.Quantity, cap) : declared;
        }

        double worthwhile = truth.Steps?.Where(step => step.Price <= cap).Sum(step => step.Quantity) ?? 0;
        double quantity = Math.Min(declared.Quantity, truth.MustRun > 0 ? Math.Max(worthwhile, Math.Max(truth.MustRun, truth.Unit?.MinOutput ?? 0)) : worthwhile);
        return Cut(declared, quantity, cap) with
        {
            Limit = declared.Kind == ParticipantKind.Wind ? quantity : null,
            RangeDown = Math.Min(declared.RangeDown, quantity),
        };
    }

    private static Bid Cut(Bid bid, double quantity, double cap) =>
        bid with { Quantity = quantity, Price = Math.Min(bid.Price, cap), Steps = bid.Steps?.Cheapest(quantity, price => Math.Min(price, cap)) };
}
