namespace Windfall.Markets.Designs.Pricing;

/// <summary>
/// Europe's rule: the most welfare at which some valid prices leave no accepted block, with its accepted descendants, at a loss.
/// Rejecting one loser after another gives a first answer. Choices are then tried by falling welfare until they are no better
/// than that. If the best one fails, so does any that only adds blocks to it. No unit is committed under this rule.
/// </summary>
internal sealed class NoLossRule(MarketModel model, Links links, MarginalPricing pricing)
{
    /// <summary>Choices tried, times the blocks in each.</summary>
    private const int MostWork = 20_000;

    private const string StoppedShort = "The search for blocks that can be accepted without a loss ran out of work, so a better choice may exist. `windfall clear` gives each horizon's gap.";

    private readonly Withdrawals _withdrawals = new(model, links.Blocks);
    private readonly List<Row> _limits = [];
    private readonly List<LpSolution> _refused = [];

    public Clearing[] Clear()
    {
        var top = Judge(model.MaximizeWelfare());
        if (top.Loser is null)
        {
            return Read(top.Optimum, top.Bound);
        }

        // Choices that are fixed already cannot spare a block its loss.
        if (model.Horizon.Earlier is not null)
        {
            return pricing.Read(top.Optimum);
        }

        var (known, bound) = (RejectLosers(top), top.Bound);
        for (int tries = 0; tries * links.Blocks.Length < MostWork && (known is null || GapOf(known, bound) > model.Horizon.Settings.Gap); tries++)
        {
            // Only a proven optimum speaks for the choices that add to it.
            if (top.IsProven)
            {
                var accepted = Array.FindAll(links.Blocks, block => top.Optimum[block.Accepted] > 0.5);
                _limits.Add(model.Program.AddAtMost(Linear.Sum(accepted.Select(block => block.Accepted)), accepted.Length - 1));
            }
            else if (tries > 0)
            {
                break;
            }

            if (Choose(gap: 0) is not { } next)
            {
                bound = double.NegativeInfinity;
                break;
            }

            (top, bound) = (next, Math.Min(bound, next.Bound));
            if (top.Loser is null && !(known?.Objective > top.Optimum.Objective))
            {
                return Read(top.Optimum, bound);
            }
        }

        return Read(Restore(known) ?? throw new ClearingException("no schedule was found that leaves no accepted block at a loss, as market.pricing: no-loss demands"), bound);
    }

    private LpSolution? RejectLosers(Choice? choice)
    {
        while (choice?.Loser is { } loser)
        {
            _limits.Add(model.Program.AddAtMost(loser.Accepted!, 0));
            choice = Choose(model.Horizon.Settings.Gap);
        }

        _limits.ForEach(limit => limit.Relax());
        return choice?.Optimum;
    }

    /// <summary>Brings the program back to an earlier choice.</summary>
    private LpSolution? Restore(LpSolution? known)
    {
        if (known is null)
        {
            return null;
        }

        _limits.ForEach(limit => limit.Relax());
        Array.ForEach(links.Blocks, block => model.Program.AddEqual(block.Accepted!, Math.Round(known[block.Accepted])));
        return Choose(gap: 0) is { Loser: null } again ? again.Optimum : null;
    }

    private Choice? Choose(double gap)
    {
        model.Horizon.Cancellation.ThrowIfCancellationRequested();
        links.Choices.Forget();
        return links.Choices.TryMaximize(model.Welfare, gap) is { } optimum ? Judge(optimum) : null;
    }

    private Choice Judge(LpSolution optimum)
    {
        var (judged, loser) = (optimum, _withdrawals.Loser(optimum));

        // A block that is accepted at a ratio of 0 limits the valid prices for nothing, so it goes before any other is blamed.
        if (loser is not null && Array.FindAll(links.Blocks, block => optimum[block.Accepted] > 0.5 && optimum[block.Ratio] <= Schedule.Noise) is [_, ..] idle)
        {
            double[] values = [.. optimum.Values];
            foreach (var accepted in idle.Select(block => block.Accepted!))
            {
                accepted.Fix(values[accepted.Index] = 0);
            }

            loser = _withdrawals.Loser(judged = new(optimum.Objective, values, [.. optimum.Duals]));
        }

        _refused.AddRange(loser is null ? [] : [judged]);
        return new(judged, optimum.Objective + links.Choices.Gap * Scale(optimum), links.Choices.Gap == 0, loser);
    }

    private Clearing[] Read(LpSolution optimum, double bound)
    {
        double[][] prices = _withdrawals.Prices(optimum, pricing.Traders);
        var clearings = pricing.Read(optimum);
        double gap = GapOf(optimum, bound);
        var outcome = clearings[0].Horizon! with { Gap = gap, IsOptimal = gap <= model.Horizon.Settings.Gap };
        return [.. model.Periods.Select((period, place) => clearings[place] with
        {
            EnergyPrices = prices[place],
            Horizon = outcome,
            Warnings = outcome.IsOptimal ? clearings[place].Warnings : [.. clearings[place].Warnings, StoppedShort],

            // Coarse steps of a sloped demand may be all that a choice was refused for.
            Yardsticks = period.Market.Bids.HasSteppedDemand() ? [.. _refused.Select(choice => period.Offers.Read(choice).Energy)] : [],
        })];
    }

    private double GapOf(LpSolution solution, double bound) => Withdrawals.Exceeds(bound, solution.Objective) ? (bound - solution.Objective) / Scale(solution) : 0;

    private double Scale(LpSolution solution) => Math.Max(Math.Abs(links.OfferCost(solution)), 1);

    /// <param name="Bound">No choice that was still allowed has more welfare.</param>
    /// <param name="Loser">Null if some valid prices carry it.</param>
    private sealed record Choice(LpSolution Optimum, double Bound, bool IsProven, BlockRatio? Loser);
}
