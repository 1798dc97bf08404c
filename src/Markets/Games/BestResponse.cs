namespace Windfall.Markets.Games;

/// <summary>An action that was tried. Its figures are zero if it is infeasible.</summary>
internal sealed record Attempt(Levers Action, Estimate Profit, Estimate Gain, Estimate WelfareChange, string? Infeasible = null);

/// <summary>One player's search for its most profitable action, through the real clearing and settlement.</summary>
/// <param name="baseline">What it deviates from.</param>
internal sealed class BestResponse(Laboratory laboratory, Trial baseline, Player player, string label)
{
    /// <summary>Refining stops at this share of a lever's range.</summary>
    private const double FinestReach = 1 / 4000.0;

    private const int PeaksFollowed = 3;
    private const int MostWalks = 4;

    private static readonly Estimate Nothing = new(0, 0);

    private readonly Dictionary<Levers, Attempt> _tried = [];
    private readonly ActionGrid _grid = new(player);

    public IEnumerable<Attempt> Tried => _tried.Values;

    /// <summary>The player's profit at the baseline.</summary>
    public Estimate Profit { get; private set; } = Nothing;

    /// <summary>What its gains are held against: its profit, or a consumer's bill, since the value of lost load swells a consumer's profit.</summary>
    public double Stake { get; private set; }

    /// <summary>Profits closer than this differ by rounding alone.</summary>
    public double Rounding => 1e-6 + 1e-9 * Math.Abs(Profit.Mean);

    /// <summary>The best action on the search's scenarios; null if none is feasible.</summary>
    public Attempt? Best => BestOf(Tried);

    private Levers Present => baseline.Actions.Where(held => held.Holder == player.Index).Select(held => held.Levers).DefaultIfEmpty(player.Start).First();

    /// <summary>A grid, then ever closer looks. Profit jumps at merit-order steps, so the first of those follow several peaks.</summary>
    public async Task SearchAsync()
    {
        await TryAsync(_grid.Coarse(Present));
        int peaks = PeaksFollowed;
        for (double reach = _grid.Spacing; reach > FinestReach; reach /= ActionGrid.Zoom, peaks = Math.Max(peaks - 1, 1))
        {
            // With several levers the peak may lie along a ridge, beyond the first look.
            for (int walk = 0; walk < (_grid.Dimensions > 1 ? MostWalks : 1); walk++)
            {
                var before = Best;
                await TryAsync(Peaks(walk == 0 ? peaks : 1, reach).SelectMany(peak => _grid.Around(peak, reach)));
                if (Best == before)
                {
                    break;
                }
            }
        }
    }

    /// <summary>The best action measured on fresh scenarios, because the best of many noisy trials is biased upwards.</summary>
    public async Task<Attempt> ConfirmAsync()
    {
        while (Best is { } best)
        {
            var confirmed = (await MeasureAsync([best.Action], laboratory.Study.Cases[baseline.Point].FirstFreshScenario)).Attempts[0];
            if (confirmed.Infeasible is null)
            {
                return confirmed;
            }

            _tried[best.Action] = confirmed;
        }

        return new(Present, Profit, Nothing, Nothing);
    }

    /// <summary>Among equally good actions, the one nearest the truth.</summary>
    private Attempt? BestOf(IEnumerable<Attempt> attempts)
    {
        Attempt[] feasible = [.. attempts.Where(attempt => attempt.Infeasible is null)];
        double? most = feasible.Max(attempt => (double?)attempt.Gain.Mean);
        return feasible.Where(attempt => attempt.Gain.Mean >= most - Rounding).MinBy(attempt => player.Distance(attempt.Action, player.Truth));
    }

    /// <summary>The best action, and the best ones that do not lie on a better one's slope.</summary>
    private IEnumerable<Levers> Peaks(int count, double reach)
    {
        Attempt[] feasible = [.. Tried.Where(attempt => attempt.Infeasible is null)];
        bool IsPeak(Attempt attempt) => feasible.Where(other => other != attempt && player.Distance(other.Action, attempt.Action) <= 1.5 * reach)
            .All(neighbour => neighbour.Gain.Mean < attempt.Gain.Mean - Rounding);
        return Best is not { } best
            ? []
            : feasible.OrderByDescending(attempt => attempt.Gain.Mean).Where(attempt => attempt != best && IsPeak(attempt)).Prepend(best).Take(count).Select(attempt => attempt.Action);
    }

    private async Task TryAsync(IEnumerable<Levers> actions)
    {
        Levers[] untried = [.. actions.Distinct().Where(action => !_tried.ContainsKey(action))];
        if (untried.Length > 0)
        {
            (Profit, var attempts) = await MeasureAsync(untried, 0);
            Array.ForEach(attempts, attempt => _tried[attempt.Action] = attempt);
        }
    }

    private async Task<(Estimate Profit, Attempt[] Attempts)> MeasureAsync(Levers[] actions, int firstScenario)
    {
        const int Welfare = 0, OwnProfit = 1, OwnPayment = 2, LoadShed = 3;
        Trial Holding(Levers action) => baseline with { Actions = [.. baseline.Actions.Where(held => held.Holder != player.Index), new(player.Index, action)] };
        var tallies = await laboratory.RunAsync(new(label, [baseline, .. actions.Select(Holding)], firstScenario, player.Index));
        var prepared = laboratory.Study.Cases[baseline.Point];
        if (firstScenario == 0)
        {
            Stake = Math.Abs(tallies[0].Summary!.Metrics[prepared.Participants[player.Index] is Demand ? OwnPayment : OwnProfit].Moments.Mean);
        }
        else
        {
            laboratory.Shedding.AddRange(tallies.Where(tally => tally.Infeasible is null).Select(tally => (prepared, tally.Summary!.Metrics[LoadShed].Moments, (double[]?)null)));
        }

        return (tallies[0].Summary!.Metrics[OwnProfit].Moments.ToEstimate(), [.. actions.Zip(tallies.Skip(1), (action, tally) => tally is { Infeasible: null, Summary: { } summary }
            ? new Attempt(action, summary.Metrics[OwnProfit].Moments.ToEstimate(), summary.Differences[OwnProfit].ToEstimate(), summary.Differences[Welfare].ToEstimate())
            : new Attempt(action, Nothing, Nothing, Nothing, tally.Infeasible))]);
    }
}
