namespace Windfall.Markets.Strategies;

/// <summary>What a participant tells the market, given its true bid and its levers. Each kind's grain has its own.</summary>
internal delegate Bid Declaration(Bid truth, in Levers levers);

/// <summary>A period's bid that is the same in every scenario, beside the truth that its profit is counted at.</summary>
internal readonly record struct StandingBid(Bid True, Bid Declared);

/// <summary>A period's bids of a participant that chooses its levers in each scenario of a tile.</summary>
/// <param name="AsColumns">For a farm that moves nothing but quantities: all its bids at once.</param>
internal sealed record AdaptiveBid(Bid True, LeverColumns Levers, Declaration Declare, Func<ColumnPool, VaryingFarm>? AsColumns = null)
{
    /// <summary>What the levers start from in place of the truth, for one that foresees a redispatch.</summary>
    public Bid? AtOpportunityCost { get; init; }

    /// <summary>In the intraday auction: how much more a farm or consumer expects than it did day ahead.</summary>
    public Column News { get; init; }

    /// <summary>By step.</summary>
    public double[]? StepMarkups { get; init; }

    public bool IsSameInAll => News.IsConstant && Array.TrueForAll(Levers.All, lever => lever.IsConstant);

    public Bid At(int scenario, double? priceCap)
    {
        var expected = AtOpportunityCost ?? True;
        if (!News.IsZero)
        {
            double quantity = Math.Clamp(True.Quantity + News[scenario], 0, True.Sells ? True.Capacity : double.PositiveInfinity);
            expected = expected with { Quantity = quantity };
        }

        var declared = Declare.Under(expected, Levers.At(scenario), priceCap: null, StepMarkups);
        return priceCap is { } cap ? PriceCap.WithoutLosses(True, declared, cap) : declared;
    }
}

internal static class Declarations
{
    /// <summary>For a study without strategies.</summary>
    public static Bid Truthful(Bid truth, in Levers levers) => levers == default ? truth : throw new InvalidOperationException($"{truth.Id} has a strategy.");

    /// <summary>An unchanged bid stays the same object, which tells a clearer that it need not look at it again.</summary>
    /// <param name="stepMarkups">By step.</param>
    public static Bid Under(this Declaration declare, Bid truth, in Levers levers, double? priceCap, double[]? stepMarkups = null)
    {
        var repriced = stepMarkups.AsSpan().ContainsAnyExcept(0) ? Repriced(truth, stepMarkups!) : truth;
        var declared = levers == default ? repriced : declare(repriced, levers);
        return priceCap is { } cap ? PriceCap.WithoutLosses(truth, declared, cap) : declared;
    }

    /// <summary>An offer curve must rise, so no step is left cheaper than the one before it.</summary>
    private static Bid Repriced(Bid truth, double[] stepMarkups)
    {
        PriceStep[]? steps = truth.Steps?.ToArray();
        double price = double.NegativeInfinity;
        for (int step = 0; step < steps?.Length; step++)
        {
            price = Math.Max(price, steps[step].Price + stepMarkups[step]);
            steps[step] = steps[step] with { Price = price };
        }

        return truth with { Price = truth.Price + stepMarkups[0], Steps = steps };
    }
}
