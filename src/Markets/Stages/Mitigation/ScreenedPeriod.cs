namespace Windfall.Markets.Stages.Mitigation;

/// <summary>One period's offers, beside the references that a monitor holds them against.</summary>
internal sealed class ScreenedPeriod(PreparedCase prepared, MitigationSettings settings, MarketHour market)
{
    /// <summary>An offer that lies on a limit is within it.</summary>
    public const double Rounding = 1e-6;

    private readonly int _period = market.Hour - prepared.SeriesPeriod(0);
    private readonly double _cap = market.Settings.PriceCap ?? double.PositiveInfinity;

    public MarketHour Market => market;

    /// <summary>The conventional units, which alone can fail.</summary>
    public IEnumerable<int> Units => Enumerable.Range(0, market.Bids.Count).Where(IsUnit);

    public bool IsUnit(int index) => market.Bids[index].Kind == ParticipantKind.Conventional;

    public int FirmOf(int index) => prepared.FirmOf(index);

    /// <summary>A bid as the tests see it. Under a duty to offer, withheld MW stand at the prices of their steps.</summary>
    public Bid OnOffer(int index)
    {
        var offer = market.Bids[index];
        if (!settings.MustOffer || !IsUnit(index) || offer.Withheld <= 0)
        {
            return offer;
        }

        var truth = ReferenceOf(index);
        var whole = PriceCap.WithoutLosses(truth, truth, _cap);
        var steps = whole.Steps?.Select((step, place) => step with { Price = offer.PriceOf(place) }).ToArray();
        return whole.Quantity > offer.Quantity ? offer with { Quantity = whole.Quantity, Withheld = 0, Steps = steps } : offer;
    }

    /// <summary>Whether any MW on offer lie above a limit. A price counts only as far as a cap lets it.</summary>
    /// <param name="limitOf">From a step's reference.</param>
    public bool Exceeds(int unit, Func<double, double> limitOf)
    {
        var offer = OnOffer(unit);
        var reference = ReferenceOf(unit);
        for (int step = 0; step < offer.StepCount; step++)
        {
            if (offer.Step(step).Quantity > 0 && Math.Min(offer.PriceOf(step), _cap) > limitOf(reference.PriceOf(step)) + Rounding)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The same bid if nothing about it has to change.</summary>
    /// <inheritdoc cref="Exceeds"/>
    public Bid Cut(int unit, Func<double, double> limitOf)
    {
        var offer = OnOffer(unit);
        if (!Exceeds(unit, limitOf))
        {
            return offer;
        }

        var reference = ReferenceOf(unit);
        PriceStep[]? steps = offer.Steps?.ToArray();
        double limit = double.NegativeInfinity;
        for (int step = 0; step < steps?.Length; step++)
        {
            // Offers must still rise, whatever the limits do below zero.
            limit = Math.Max(limit, limitOf(reference.PriceOf(step)));
            steps[step] = steps[step] with { Price = Math.Min(steps[step].Price, limit) };
        }

        return offer with { Price = steps?[0].Price ?? limitOf(reference.Price), Steps = steps };
    }

    /// <inheritdoc cref="Cut"/>
    public Bid WithStartsCut(int unit, Bid offer, Func<double, double> limitOf)
    {
        if (offer.Unit is not { } terms || ReferenceOf(unit).Unit is not { } truth)
        {
            return offer;
        }

        StartCost Cut(StartCost start) => start with { Cost = Math.Min(start.Cost, limitOf(truth.CostOfStart(start.After))) };
        StartCost[] starts = [.. terms.StartCosts.Select(Cut)];
        return starts.SequenceEqual(terms.StartCosts) ? offer : offer with { Unit = terms with { StartCosts = starts } };
    }

    private Bid ReferenceOf(int unit) => prepared.TrueBid(unit, _period);
}
