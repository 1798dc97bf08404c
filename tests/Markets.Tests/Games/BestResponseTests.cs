using Windfall.Markets.Games;
using Windfall.Markets.Games.Payoffs;
using Windfall.Markets.Games.Responses;

namespace Windfall.Markets.Tests.Games;

/// <summary>The search on profits whose best move is known, with no market behind them.</summary>
public class BestResponseTests
{
    [Fact]
    public async Task A_smooth_peak_is_found_between_the_points_of_the_grid()
    {
        var best = await BestAsync(new(1, 1, (_, x) => 1000 - Math.Pow(x[0][0] - 41.37, 2)));
        Assert.Equal(41.37, best.Move.Values[0], 0.03);
    }

    [Fact]
    public async Task A_narrow_peak_is_found_at_its_breakpoint()
    {
        var best = await BestAsync(new(1, 1, (_, x) => x[0][0] is > 61.2 and < 61.21 ? 500 : 100 - x[0][0]) { Jumps = (_, _) => [61.2] });
        Assert.Equal(400, best.Gain.Mean, 1e-9);
    }

    /// <summary>On the grid the steep tooth is lower than four others, and no breakpoint names it.</summary>
    [Fact]
    public async Task A_slope_that_would_pass_the_best_gain_is_followed_to_its_end()
    {
        static double Profit(double x) => x is > 66 and < 72.4 ? 20 * (x - 66) : x < 60 ? 100 - Math.Abs(x % 15 - 7.5) * 100 / 7.5 : 0;
        var best = await BestAsync(new(1, 1, (_, x) => Profit(x[0][0])));
        Assert.Equal(128, best.Gain.Mean, 0.5);
    }

    [Fact]
    public async Task Among_equal_moves_the_truth_wins_and_an_infeasible_one_never_does()
    {
        var best = await BestAsync(new(1, 2, (_, x) => x[0][0] > 50 ? double.NaN : x[0][0]));
        Assert.Equal([50, 0], best.Move.Values);
    }

    [Fact]
    public async Task A_best_move_is_rounded_only_as_far_as_that_is_cheap()
    {
        var search = await SearchAsync(new(1, 1, (_, x) => x[0][0] < 20 ? x[0][0] : 0) { Jumps = (_, _) => [20] });
        Assert.Equal(19.99, (await PlainMoves.BestAsync(search, _ => 0.02)).Values[0]);
        Assert.Equal(19.999, (await PlainMoves.BestAsync(search, _ => 0.002)).Values[0]);
    }

    /// <summary>The lower price sells one unit, so against 41 even rivals from 50 to 90 it earns most just under the first.</summary>
    [Fact]
    public async Task Against_a_long_mixture_it_undercuts_the_right_rival()
    {
        var payoffs = new FormulaPayoffs(2, 1, (seat, x) => x[seat][0] < x[1 - seat][0] ? x[seat][0] : 0) { Jumps = (seat, x) => x[1 - seat] };
        var rivals = Enumerable.Range(50, 41).Select(price => new Profile([new Move([0]), new Move([price + 0.123])]));
        var search = new Deviations(payoffs, 0, new(rivals.Select(profile => new Weighted<Profile>(profile, 1.0 / 41))));
        await BestResponse.SearchAsync(search, isFinal: true);
        Assert.Equal(50.123, search.Best.Gain.Mean, 1e-3);
    }

    [Fact]
    public void Curves_with_their_own_places_add_up_at_all_of_them()
    {
        var mixed = ProfitCurve.Mix([new(new([0, 4, 10], [1, 9, 3]), 0.25), new(new([0, 8, 10], [8, 0, 4]), 0.75)]);
        Assert.Equal([0, 4, 8, 10], mixed.Places);
        Assert.Equal([6.25, 5.25, 1.25, 3.75], mixed.Profits.Select(profit => Math.Round(profit, 9)));
        Assert.Equal([0, 10], mixed.Peaks());
    }

    private static async Task<Attempt> BestAsync(FormulaPayoffs payoffs) => (await SearchAsync(payoffs)).Best;

    private static async Task<Deviations> SearchAsync(FormulaPayoffs payoffs)
    {
        var search = new Deviations(payoffs, 0, Mixture.Pure(new([payoffs.Players[0].Truth])));
        await BestResponse.SearchAsync(search, isFinal: true);
        return search;
    }
}
