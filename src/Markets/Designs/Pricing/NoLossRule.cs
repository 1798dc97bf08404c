namespace Windfall.Markets.Designs.Pricing;

/// <summary>
/// Europe's rule: the most welfare at which some valid prices leave no accepted block, with its accepted descendants, at a loss.
/// Choices are tried by falling welfare. If the best one fails, so does any that only adds blocks to it (Madani and Van Vyve, 2015).
/// </summary>
internal sealed class NoLossRule
{
    private const int MostTries = 1000;
    private const string StoppedShort = "The search for blocks that can be accepted without a loss ran out of work, so a better choice may exist. `windfall clear` gives each horizon's gap.";

    private readonly MarketModel _model;
    private readonly Links _links;
    private readonly MarginalPricing _pricing;
    private readonly Withdrawals _withdrawals;

    public NoLossRule(MarketModel model, Links links, MarginalPricing pricing) => (_model, _links, _pricing, _withdrawals) = (model, links, pricing, new(model, links.Blocks));

    public Clearing[] Clear()
    {
        List<LpSolution> refused = [];
        var optimum = _model.MaximizeWelfare();
        double? bound = null;
        while (Loser(ref optimum) is { } loser)
        {
            _model.Horizon.Cancellation.ThrowIfCancellationRequested();
            refused.Add(optimum);
            if (refused.Count < MostTries)
            {
                Exclude(optimum);
            }
            else
            {
                // Rejecting one loser after another soon ends, but may miss the best choice.
                bound ??= optimum.Objective + _links.Choices.Gap * Scale(optimum);
                _model.Program.AddAtMost(loser.Ratio, 0);
            }

            optimum = _links.Choices.TryMaximize(_model.Welfare)
                ?? throw new ClearingException($"no schedule was found that does without {loser.Block.Bid.Id} or another block at a loss, as market.pricing: no-loss demands");
        }

        var priced = _withdrawals.Prices(optimum, _pricing.Traders);
        Clearing[] clearings = [.. _pricing.Read(optimum).Zip(_model.Periods, (clearing, period) => clearing with
        {
            EnergyPrices = period.Balance.Prices(priced),

            // Coarse steps of a sloped demand may be all that a choice was refused for.
            Yardsticks = period.Market.Bids.HasSteppedDemand() ? [.. refused.Select(choice => period.Offers.Read(choice).Energy)] : [],
        })];
        return bound is { } most ? WithGap(clearings, Math.Max(most - optimum.Objective, 0) / Scale(optimum)) : clearings;
    }

    /// <summary>A block that is accepted at a ratio of 0 limits the valid prices for nothing, so it goes before any other is blamed.</summary>
    private BlockRatio? Loser(ref LpSolution optimum)
    {
        var (first, loser) = (optimum, _withdrawals.Loser(optimum));
        if (loser is null || Array.FindAll(_links.Blocks, block => first[block.Accepted] > 0.5 && first[block.Ratio] <= Schedule.Noise) is not [_, ..] idle)
        {
            return loser;
        }

        Array.ForEach(idle, block => block.Accepted!.Fix(0));
        double[] values = [.. first.Values];
        Array.ForEach(idle, block => values[block.Accepted!.Index] = 0);
        optimum = new(first.Objective, values, [.. first.Duals]);
        return _withdrawals.Loser(optimum);
    }

    private double Scale(LpSolution solution) => Math.Max(Math.Abs(_links.OfferCost(solution)), 1);

    private Clearing[] WithGap(Clearing[] clearings, double gap)
    {
        var outcome = clearings[0].Horizon! with { Gap = gap, IsOptimal = gap <= _model.Horizon.Settings.Gap };
        return Array.ConvertAll(clearings, clearing => clearing with { Horizon = outcome, Warnings = outcome.IsOptimal ? clearing.Warnings : [.. clearing.Warnings, StoppedShort] });
    }

    /// <summary>From now on an accepted block must go, or a unit be committed otherwise.</summary>
    private void Exclude(LpSolution choice)
    {
        var units = _links.Commitments.SelectMany(unit => unit.On).ToLookup(on => choice[on] > 0.5);
        Variable[] ones = [.. _links.Blocks.Select(block => block.Accepted).OfType<Variable>().Where(accepted => choice[accepted] > 0.5), .. units[true]];
        _model.Program.AddAtMost(Linear.Sum(ones) - Linear.Sum(units[false]), ones.Length - 1);
    }
}
