using Windfall.Markets.Games.Searching;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>What one starting point led to over the whole run, with regrets measured on fresh scenarios.</summary>
/// <param name="Whole">The run as one game.</param>
/// <param name="Games">What it was split into. The turns and solutions follow these.</param>
/// <param name="Regrets">By seat.</param>
internal sealed record Attained(Game Whole, Game[] Games, TakingTurns[] Turns, Solution[] Solutions, Confirmation[] Regrets)
{
    // Limits of one point, in estimated microseconds.
    private const double ForTenRounds = 12e6;
    private const double ForMixing = 150e6;
    private const double ForConfirming = 60e6;

    private const int FewestScenarios = 512;

    /// <summary>Where a search meets fewer scenarios than the study has, regrets are sought on this many times more, and so is a second try.</summary>
    private const int Widening = 4;

    /// <summary>Play that wanders on a sample for longer than this is fitting its noise.</summary>
    private const int RoundsOnFewerScenarios = 12;

    private const int MostTries = 3;

    public int FreshScenarios => Regrets[0].Answer.Scenarios;

    public bool Converged => Array.TrueForAll(Turns, turns => turns.Converged);

    public bool IsPure => Array.TrueForAll(Solutions, solution => solution.Verdict.Plays.Length == 1);

    /// <summary>The weakest of its games', or none if fresh scenarios refute it.</summary>
    public EquilibriumKind Kind => Array.Exists(Solutions, solution => solution.Kind == EquilibriumKind.None) || (!Converged && Seats.Any(seat => IsBeyond(seat, Confidence.Multiplier(FreshScenarios))))
        ? EquilibriumKind.None
        : Solutions.Max(solution => solution.Kind);

    public IEnumerable<int> Seats => Enumerable.Range(0, Whole.Players.Length);

    /// <param name="start">0 for the study's own levers and order.</param>
    /// <returns>Null if a further start led to play that cannot be cleared.</returns>
    public static async Task<Attained?> TryFindAsync(Game whole, int start)
    {
        try
        {
            return await FindAsync(whole, start);
        }
        catch (ClearingException) when (start > 0)
        {
            return null;
        }
    }

    private static async Task<Attained> FindAsync(Game whole, int start)
    {
        var settings = whole.Case.Source.Simulation;
        var random = whole.Random("starts").At(start);
        int[] order = [.. Enumerable.Range(0, whole.Players.Length).OrderBy(seat => start == 0 ? seat : random.Uniform(seat))];
        Move Opening(Game game, int seat) => start == 0 ? game.Players[seat].Start(game.Written, game.Periods.First)
            : Dial.Of(game.Players[seat]).Index().Aggregate(game.Players[seat].Truth, (move, dial) => dial.Item.Turn(move, dial.Item.Round(dial.Item.Low + dial.Item.Choice.Width * random.At(seat).Uniform(dial.Index))));

        double trials = 10 * whole.Players.Sum(player => 100.0 * Math.Pow(Math.Min(player.Choices.Length, 3), 2));
        int scenarios = Affordable(whole, trials, ForTenRounds);
        var games = (whole with { Scenarios = scenarios }).Split();
        int rounds = scenarios < whole.Scenarios ? Math.Min(settings.Rounds, RoundsOnFewerScenarios) : settings.Rounds;
        var turns = await Game.InStepAsync(games, async (game, _) =>
        {
            var opening = await FeasibleAsync(game, [.. game.Players.Select((_, seat) => Opening(game, seat))]);
            return await TakingTurns.PlayAsync(game, opening, order, rounds, (stakes, seat) => settings.Tolerance * stakes[seat]);
        });

        var from = turns;
        for (int tries = 1; ; tries++)
        {
            int wider = (int)Math.Min((long)Widening * scenarios, whole.Scenarios);
            var solutions = await Game.InStepAsync(games, async (game, place) =>
            {
                var solution = await Solution.FindAsync(game, from[place], order, ForMixing / Math.Min(games.Length, 16));
                solution = wider == scenarios ? solution : solution with { Verdict = await Verdict.OfAsync(game with { Scenarios = wider, Step = "measuring regrets" }, solution.Verdict.Plays) };
                Array.ForEach(solution.Verdict.Searches, search => search.KeepOnlyBest());
                return solution;
            });
            var attained = new Attained(whole, games, turns, solutions, await ConfirmAsync(whole with { Step = "confirming regrets" }, solutions));
            if (wider == scenarios || tries == MostTries || !attained.Seats.Any(seat => attained.IsBeyond(seat, 0)))
            {
                return attained;
            }

            games = (whole with { Scenarios = scenarios = wider }).Split();
            from = Array.ConvertAll(solutions, solution => new TakingTurns([solution.Verdict.Plays.Likeliest()], Repeats: -2));
        }
    }

    /// <summary>The regret that the mixed tolerance allows a player over the whole run.</summary>
    public double Allowed(int seat)
    {
        var settings = Whole.Case.Source.Simulation;
        double scale = Verdict.Scale([.. Seats.Select(each => Solutions.Sum(solution => solution.Verdict.Searches[each].Stake))], seat);
        return Math.Max(Math.Max(settings.MixedTolerance, Converged ? settings.Tolerance : 0) * scale, Solutions.Sum(solution => solution.Verdict.Searches[seat].Rounding));
    }

    /// <summary>Whether a player's regret is more than so many standard errors above what is allowed.</summary>
    public bool IsBeyond(int seat, double errors) => Regrets[seat].Gain.Mean - errors * Regrets[seat].Gain.Se > Allowed(seat);

    /// <summary>Each player over the whole run, with its move there.</summary>
    /// <param name="profileOf">By the place of a game.</param>
    public (Player Player, Move Move)[] Joined(Func<int, Move[]> profileOf)
    {
        Move[][] profiles = [.. Games.Select((_, place) => profileOf(place))];
        return [.. Seats.Select(seat => Whole.Join(Games, seat, Array.ConvertAll(profiles, profile => profile[seat])))];
    }

    /// <summary>An opening that cannot be cleared is drawn towards the study's own levers until it can.</summary>
    private static async Task<Move[]> FeasibleAsync(Game game, Move[] opening)
    {
        Move[] written = Array.ConvertAll(game.Players, player => player.Start(game.Written, game.Periods.First));
        if (opening.SequenceEqual(written))
        {
            return opening;
        }

        Move Between(Move from, Move to, double share) => new([.. from.Values.Zip(to.Values, (start, end) => start + share * (end - start))]);
        Move[][] profiles = [opening, .. ((double[])[0.5, 0.25, 0.125]).Select(share => written.Zip(opening, (from, to) => Between(from, to, share)).ToArray())];
        var answer = (await game.AskAsync(game.Table(game.Part(profiles, [], [game.Players[0].Profit]))))[0];
        return profiles.Where((_, row) => answer.Failure(row) is null).FirstOrDefault(written);
    }

    /// <summary>How many of the study's scenarios so many trials can meet within a limit.</summary>
    private static int Affordable(Game whole, double trials, double limit)
    {
        double perScenario = (whole with { Scenarios = 3 }).TrialCost - (whole with { Scenarios = 2 }).TrialCost, affordable = limit / trials / perScenario;
        return affordable >= whole.Scenarios ? whole.Scenarios : Math.Min(Math.Max(WorkSizes.FloorToPowerOfTwo(affordable), FewestScenarios), whole.Scenarios);
    }

    private static Task<Confirmation[]> ConfirmAsync(Game whole, Solution[] solutions)
    {
        int scenarios = Affordable(whole, solutions.Average(solution => solution.Verdict.Plays.Length) * (2 * whole.Players.Length + 2), ForConfirming);
        return whole.Bench.InStepAsync(whole.Players.Length, (bench, seat) =>
        {
            var searches = Array.ConvertAll(solutions, solution => solution.Verdict.Searches[seat]);
            return Confirmation.MeasureAsync(whole with { Bench = bench }, searches, Array.ConvertAll(searches, search => search.Best?.Move), scenarios);
        });
    }
}
