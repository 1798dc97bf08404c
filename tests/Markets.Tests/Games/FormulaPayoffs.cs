using Windfall.Markets.Bids;
using Windfall.Markets.Experiments.Tables;
using Windfall.Markets.Games;
using Windfall.Markets.Games.FreeOffers;
using Windfall.Markets.Games.Payoffs;
using Windfall.Markets.Results;

namespace Windfall.Markets.Tests.Games;

/// <summary>A game without a market: each player has some levers from 0 to 100, and a formula gives its profit.</summary>
/// <param name="profit">From a seat, and everybody's values by seat and lever. NaN where play is infeasible.</param>
internal sealed class FormulaPayoffs(int players, int levers, Func<int, double[][], double> profit) : IPayoffs, IProfitLines
{
    public IReadOnlyList<Player> Players { get; } =
    [
        .. Enumerable.Range(0, players).Select(seat => new Player(
            seat, $"p{seat}", [.. Enumerable.Range(0, levers).Select(lever => new Choice(new Axis(lever, Lever.Markup), $"x{lever}", 0, 100))])),
    ];

    /// <summary>From a seat and the others' values: where its profit jumps along any lever.</summary>
    public Func<int, double[][], IEnumerable<double>> Jumps { get; init; } = (_, _) => [];

    public int Scenarios => 1;

    public WorkMeter Work { get; } = new();

    public IProfitLines Lines => this;

    public OfferPlanner Planner => throw new NotSupportedException("A formula has no offers.");

    public bool TiesDependOnOrder => false;

    public bool IsOneNode => true;

    public static double[][] ValuesIn(Profile profile) => [.. profile.Moves.Select(move => move.Values)];

    public double TrialCost(int scenarios) => 3;

    public void Announce(string step)
    {
    }

    public void EndRound(double largestRegret)
    {
    }

    public IPayoffs Within(double work) => this;

    public CurveKind KindOf(int seat, MoveLine line) => CurveKind.Rough;

    public int TrialsOfCurve(int seat, MoveLine line) => 4;

    public ProfitCurve Recall(int seat, Profile rivals, MoveLine line) => null;

    public Task<Payoff[][]> ProfitsAsync(IReadOnlyList<Profile> profiles, params int[] seats) =>
        Task.FromResult(Array.ConvertAll(seats, seat => profiles.Select(profile => PayoffOf(Play(seat, profile))).ToArray()));

    public Task<Payoff[]> ExpectedProfitsAsync(int seat, Mixture rivals, IReadOnlyList<Move> moves) => Task.FromResult<Payoff[]>(
        [.. moves.Select(move => PayoffOf(rivals.Plays.Sum(play => play.Probability * Play(seat, play.Item.With(seat, move)))))]);

    public Task<Comparison> CompareAsync(int seat, Profile profile, IReadOnlyList<Move> moves, int scenarios, bool asRun = false)
    {
        double before = Play(seat, profile);
        Attempt Try(Move move) => Play(seat, profile.With(seat, move)) is var after && double.IsNaN(after)
            ? Attempt.Failed(move, "infeasible")
            : new(move, new(after, 0), new(after - before, 0));
        return Task.FromResult(new Comparison(new Estimate(before, 0), [.. moves.Select(Try)]));
    }

    public Task<double> StakeAsync(int seat, Mixture play, double profit) => Task.FromResult(Math.Abs(profit));

    public async Task<T[]> InStepAsync<T>(int count, Func<IPayoffs, int, Task<T>> work) =>
        await Task.WhenAll(Enumerable.Range(0, count).Select(index => work(this, index)));

    public double[] Breakpoints(int seat, Profile rivals, MoveLine line, int most) =>
        [.. Jumps(seat, ValuesIn(rivals)).Where(place => place >= line.Low && place <= line.High).Order()];

    public Task<ProfitCurve[][]> CurvesAsync(int seat, IReadOnlyList<Profile> rivals, IReadOnlyList<MoveLine> lines)
    {
        ProfitCurve CurveOf(MoveLine line, Profile rival)
        {
            double[] places = [.. line.SidesOf(Breakpoints(seat, rival, line, 0)).Append(line.Low).Append(line.High).Distinct().Order()];
            return new(places, Array.ConvertAll(places, place => Play(seat, rival.With(seat, line.At(place)))));
        }

        return Task.FromResult<ProfitCurve[][]>([.. lines.Select(line => rivals.Select(rival => CurveOf(line, rival)).ToArray())]);
    }

    private static Payoff PayoffOf(double mean) => new(mean, double.IsNaN(mean) ? "infeasible" : null);

    private double Play(int seat, Profile profile)
    {
        Work.Charge(TrialCost(1));
        return profit(seat, ValuesIn(profile));
    }
}
