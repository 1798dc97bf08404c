namespace Windfall.Markets.Games.Equilibria;

/// <summary>Follows one start through all the games of a run, on as many scenarios as it can afford, and confirms it on fresh ones.</summary>
/// <param name="whole">The run as one game.</param>
internal sealed class StartSearch(Game whole, TableRunner runner, Declaration declare, Start start)
{
    // Limits of one point, in estimated microseconds.
    private const double ForTenRounds = 12e6;
    private const double ForMixing = 150e6;
    private const double ForConfirming = 60e6;

    private const int FewestScenarios = 512;

    /// <summary>Where a search meets fewer scenarios than the study has, regrets and a second try meet this many times more.</summary>
    private const int Widening = 4;

    /// <summary>Play that wanders on a sample for longer than this is fitting its noise.</summary>
    private const int RoundsOnFewerScenarios = 12;

    private const int MostTries = 3;

    public async Task<FoundPlay> RunAsync()
    {
        double trialsOfRound = whole.Players.Sum(player => 100 * Math.Pow(Math.Min(player.Choices.Length, 3), 2));
        int scenarios = Affordable(10 * trialsOfRound, ForTenRounds);
        var sessions = SessionsOn(scenarios);
        var turns = await runner.InStepAsync(sessions.Length, (own, place) => TakeTurnsAsync(sessions[place], own));
        var from = turns;
        for (int tries = 1; ; tries++)
        {
            int wider = (int)Math.Min((long)Widening * scenarios, whole.Scenarios);
            var solutions = await runner.InStepAsync(sessions.Length, (own, place) => SolveAsync(sessions[place], own, from[place], wider));
            var games = Array.ConvertAll(sessions, session => session.Game);
            var found = new FoundPlay(whole, games, turns, solutions, await ConfirmAsync(games, solutions));
            if (wider == scenarios || tries == MostTries || !found.Seats.Any(seat => found.IsBeyond(seat, errors: 0)))
            {
                return found;
            }

            scenarios = wider;
            sessions = SessionsOn(scenarios);
            from = Array.ConvertAll(solutions, solution => TurnPath.At(solution.Play.LikeliestMoves));
        }
    }

    private GameSession[] SessionsOn(int scenarios) =>
        Array.ConvertAll((whole with { Scenarios = scenarios }).Split(), game => new GameSession(game, declare));

    private GameSolver SolverOf(GameSession session, TableRunner own) => new(
        new MarketPayoffs(session, own),
        new(start.Order, whole.Settings.Tolerance, whole.Settings.MixedTolerance, session.Game.Random("search")));

    private async Task<TurnPath> TakeTurnsAsync(GameSession session, TableRunner own)
    {
        int rounds = whole.Settings.Rounds;
        bool isOnSample = session.Game.Scenarios < whole.Scenarios;
        var opening = await start.OpeningAsync(new MarketPayoffs(session, own));
        var turns = await SolverOf(session, own).TakeTurnsAsync(opening, isOnSample ? Math.Min(rounds, RoundsOnFewerScenarios) : rounds);
        if (session.Game.IsOnePeriodOfMany)
        {
            session.Forget();
        }

        return turns;
    }

    /// <param name="wider">On how many scenarios the regrets are sought.</param>
    private async Task<Solution> SolveAsync(GameSession session, TableRunner own, TurnPath turns, int wider)
    {
        int games = whole.Periods.Count / session.Game.Periods.Count;
        var solution = await SolverOf(session, own).SolveAsync(turns, ForMixing / Math.Min(games, 16));
        session.Forget();
        if (wider > session.Game.Scenarios)
        {
            var widened = new GameSession(session.Game with { Scenarios = wider }, declare);
            solution = solution with { Regrets = await SolverOf(widened, own).MeasureAsync(solution.Play) };
            widened.Forget();
        }

        Array.ForEach(solution.Regrets.Searches, search => search.KeepOnlyBest());
        return solution;
    }

    /// <summary>How many of the study's scenarios so many trials can meet within some work.</summary>
    private int Affordable(double trials, double work)
    {
        double perScenario = whole.TrialCost(3) - whole.TrialCost(2);
        double affordable = work / trials / perScenario;
        return affordable >= whole.Scenarios
            ? whole.Scenarios
            : Math.Min(Math.Max(WorkSizes.FloorToPowerOfTwo(affordable), FewestScenarios), whole.Scenarios);
    }

    private Task<Confirmation[]> ConfirmAsync(Game[] games, Solution[] solutions)
    {
        double trials = solutions.Average(solution => solution.Play.Count) * (2 * whole.Players.Length + 2);
        int scenarios = Affordable(trials, ForConfirming);
        return runner.InStepAsync(whole.Players.Length, (own, seat) =>
        {
            var searches = solutions.Select(solution => solution.Regrets.Searches[seat]);
            ChosenResponse[] responses = [.. games.Zip(searches, (game, search) => new ChosenResponse(game, search, search.Best?.Move))];
            return Confirmation.MeasureAsync(own, "confirming regrets", responses, scenarios, figures: []);
        });
    }
}
