namespace Windfall.Markets.Designs.SlopedDemand;

/// <summary>A sloped demand cut into steps that are priced at their middles, so that its value is exact wherever a step ends.</summary>
internal sealed class DemandSteps
{
    private const int FirstSteps = 8;
    private const int PartsPerCut = 4;

    /// <summary>What the price falls by over a fine step.</summary>
    private const double FinePrice = 2e-4;

    /// <summary>MW within which a quantity counts as lying at the end of a step.</summary>
    private const double Touching = 3 * PriceTraders.Nudge;

    private readonly Bid _bid;
    private readonly double _fine;
    private readonly List<double> _ends;

    public DemandSteps(Bid bid)
    {
        // A solver's tolerances would swallow narrower steps.
        (_bid, _fine) = (bid, Math.Max(FinePrice / bid.Slope, 4 * Touching));
        _ends = [.. Enumerable.Range(0, FirstSteps).Select(step => bid.Quantity * step / FirstSteps), bid.Quantity];
        if ((bid.Price - bid.Cap) / bid.Slope is { } kink)
        {
            Cut(kink);
        }
    }

    /// <summary>The bid with steps in place of its slope.</summary>
    public Bid Stepped()
    {
        var steps = new PriceStep[_ends.Count - 1];
        for (int step = 0; step < steps.Length; step++)
        {
            steps[step] = new(_ends[step + 1] - _ends[step], Math.Min(_bid.Price - _bid.Slope * (_ends[step] + _ends[step + 1]) / 2, _bid.Cap ?? _bid.Price));
        }

        return _bid with { Slope = 0, Cap = null, Steps = steps };
    }

    /// <summary>
    /// The same with steps around the cuts and priced at them, which overstates the value between cuts. A search over on/off
    /// choices then overlooks no schedule, and comes back to the best once the steps are fine at its rivals too.
    /// </summary>
    public Bid SteppedFromAbove() => _bid with
    {
        Slope = 0,
        Cap = null,
        Steps = [.. _ends.Select((end, cut) =>
            new PriceStep((_ends[Math.Min(cut + 1, _ends.Count - 1)] - _ends[Math.Max(cut - 1, 0)]) / 2, Math.Min(_bid.Price - _bid.Slope * end, _bid.Cap ?? _bid.Price)))],
    };

    /// <summary>Narrows the steps at an accepted quantity, unless they are fine already.</summary>
    /// <param name="price">The price that went with it, if any. If an offer set it, the curve meets it where the answer lies.</param>
    /// <returns>Whether there was anything to narrow.</returns>
    public bool Refine(double accepted, double? price)
    {
        (double From, double To)[] coarse = [.. _ends.Zip(_ends.Skip(1), (from, to) => (From: from, To: to))
            .Where(step => step.From - Touching <= accepted && accepted <= step.To + Touching && step.To - step.From > 2 * _fine)];
        if (coarse.Length == 0)
        {
            return false;
        }

        Cut(accepted - _fine / 2, accepted + _fine / 2);
        if ((_bid.Price - price) / _bid.Slope is { } wanted && Math.Abs(wanted - accepted) > 2 * _fine)
        {
            Cut(wanted - _fine, wanted, wanted + _fine);
        }

        // Those are guesses. Even cuts make sure that the search ends.
        foreach (var (from, to) in coarse)
        {
            Cut([.. Enumerable.Range(1, PartsPerCut - 1).Select(part => from + (to - from) * part / PartsPerCut)]);
        }

        return true;
    }

    private void Cut(params ReadOnlySpan<double> places)
    {
        foreach (double place in places)
        {
            if (~_ends.BinarySearch(place) is > 0 and int after && after < _ends.Count && Math.Min(place - _ends[after - 1], _ends[after] - place) > _fine * 0.6)
            {
                _ends.Insert(after, place);
            }
        }
    }
}
