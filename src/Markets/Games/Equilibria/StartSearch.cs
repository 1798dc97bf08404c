namespace Windfall.Markets.Games.Equilibria;

/// <summary>
/// Follows one start through all the games of a run, on as many scenarios as it can afford, and confirms it on fresh ones.
/// </summary>
/// <param name="whole">The run as one game.</param>
/// <param name="work">All that it may take.</param>
internal sealed class StartSearch(Laboratory laboratory, ProgressBoard board, Game whole, Start start, WorkMeter work)
{
    // Shares of a point's effort, which every start of it goes by so that all meet the same scenarios.
    private const double ShareOfTenRounds = 1.0 / 30;
    private const double ShareOfConfirming = 0.15;

    /// <summary>Of the work that is left, for the games. The rest is kept for more scenarios and for fresh ones.</summary>
    private const double ShareOfGames = 0.8;

    private const double ShareOfSecondTry = 0.4;
    private const int FewestScenarios = 512;

    /// <summary>Where a search meets fewer scenarios than the study has, regrets and a second try meet this many times more.</summary>
    private const int Widening = 4;

    /// <summary>Play that wanders on a sample for longer than this is fitting its noise.</summary>
    private const int RoundsOnFewerScenarios = 12;

    private const int MostTries = 3;

    private readonly TableRunner _runner = TableRunner.Of(laboratory, whole.Written.Trial.Point);

    /// <inheritdoc cref="SearchRules.Weakest"/>
    public EquilibriumKind Weakest { get; init; } = EquilibriumKind.Correlated;

    /// <summary>Whether play that is no equilibrium is of interest too.</summary>
    public bool KeepsAnyPlay { get; init; }

    /// <summary>The estimated microseconds that went into mixed and correlated play.</summary>
    public double SpentOnMixing { get; private set; }

    private double Effort => Equilibrium.WorkAllowed(whole.Settings);

    public async Task<FoundPlay?> RunAsync()
    {
        double trialsOfRound = whole.Players.Sum(player => 100 * Math.Pow(Math.Min(player.Choices.Length, 3), 2));
        int scenarios = Affordable(10 * trialsOfRound, ShareOfTenRounds * Effort);
        var sessions = SessionsOn(scenarios);
        var turns = await EachAsync(sessions, (payoffs, place) => TakeTurnsAsync(sessions[place], payoffs));
        var from = turns;
        for (int tries = 1; ; tries++)
        {
            var solutions = await SolveAsync(sessions, from);
            if (!KeepsAnyPlay && Array.Exists(solutions, solution => solution.Kind == EquilibriumKind.None))
            {
                return null;
            }

            int wider = (int)Math.Min((long)Widening * scenarios, whole.Scenarios);
            var games = Array.ConvertAll(sessions, session => session.Game);
            sessions = wider == scenarios ? sessions : SessionsOn(wider);
            solutions = wider == scenarios ? solutions : await MeasureAgainAsync(sessions, solutions);
            var found = new FoundPlay(whole, games, turns, solutions, await ConfirmAsync(games, solutions));
            bool mayTryAgain = wider > scenarios && tries < MostTries && work.Left > ShareOfSecondTry * work.Limit;
            if (!mayTryAgain || !found.Seats.Any(seat => found.IsBeyond(seat, errors: 0)))
            {
                return found;
            }

            scenarios = wider;
            from = Array.ConvertAll(solutions, solution => TurnPath.At(solution.Play.LikeliestMoves));
        }
    }

    private static Solution Trimmed(Solution solution)
    {
        Array.ForEach(solution.Regrets.Searches, search => search.KeepOnlyBest());
        return solution;
    }

    private GameSession[] SessionsOn(int scenarios)
    {
        void NoteRound(int round, double regret) => board.Note(whole.Written.Trial.Point, round, regret);

        var games = (whole with { Scenarios = scenarios }).Split();
        return Array.ConvertAll(games, game => new GameSession(game, laboratory) { OnRound = NoteRound });
    }

    /// <summary>Works on some games in step, each with an equal share of the work.</summary>
    private Task<T[]> EachAsync<T>(GameSession[] sessions, Func<IPayoffs, int, Task<T>> search)
    {
        double ofEach = ShareOfGames * work.Left / sessions.Length;
        return _runner.InStepAsync(sessions.Length, async (own, place) =>
        {
            var found = await search(new MarketPayoffs(sessions[place], own, work.Part(ofEach)), place);
            if (sessions[place].Game.IsOnePeriodOfMany)
            {
                sessions[place].Forget();
            }

            return found;
        });
    }

    private SearchRules RulesOf(GameSession session) =>
        new(start.Order, whole.Settings.Tolerance, whole.Settings.MixedTolerance, session.Game.Random("search")) { Weakest = Weakest };

    private async Task<TurnPath> TakeTurnsAsync(GameSession session, IPayoffs payoffs)
    {
        int rounds = whole.Settings.Rounds;
        bool isOnSample = session.Game.Scenarios < whole.Scenarios;
        var opening = await start.OpeningAsync(payoffs);
        await LoosenScansAsync(session, payoffs, opening);
        return await new PureSearch(payoffs, RulesOf(session))
            .TakeTurnsAsync(opening, isOnSample ? Math.Min(rounds, RoundsOnFewerScenarios) : rounds);
    }

    /// <summary>A scan need not be much finer than the regret that is allowed.</summary>
    private async Task LoosenScansAsync(GameSession session, IPayoffs payoffs, Profile opening)
    {
        if (start.Order.Any(seat => CurveResponse.ScannedLineOf(payoffs, seat) is not null))
        {
            var regrets = Regrets.Of(payoffs, Mixture.Pure(opening), whole.Settings.MixedTolerance);
            await regrets.LookAsync(payoffs, _ => Task.CompletedTask);
            session.ScanTolerances = [.. regrets.Searches.Select(search => Regrets.Aim * regrets.Allowed(search.Seat))];
        }
    }

    /// <summary>Games that need mixing share the work that the pure search of all of them has left.</summary>
    private async Task<Solution[]> SolveAsync(GameSession[] sessions, TurnPath[] turns)
    {
        var solutions = await EachAsync(sessions, async (payoffs, place) =>
            Trimmed(await new PureSearch(payoffs, RulesOf(sessions[place])).SettleAsync(turns[place])));
        int[] unsolved = [.. Enumerable.Range(0, sessions.Length).Where(place => solutions[place].Kind == EquilibriumKind.None)];
        if (unsolved.Length == 0 || whole.Players.Length == 1 || Weakest == EquilibriumKind.Pure)
        {
            return solutions;
        }

        double before = work.Spent;
        var open = Array.ConvertAll(unsolved, place => sessions[place]);
        var mixed = await EachAsync(open, async (payoffs, place) =>
            Trimmed(await new MixedSearch(payoffs, RulesOf(open[place]), solutions[unsolved[place]]).RunAsync()));
        SpentOnMixing += work.Spent - before;
        foreach (var (place, solution) in unsolved.Zip(mixed))
        {
            solutions[place] = solution;
        }

        Array.ForEach(sessions, session => session.Forget());
        return solutions;
    }

    /// <summary>On more scenarios. A search that the effort cuts short there gives way to the one on fewer.</summary>
    private Task<Solution[]> MeasureAgainAsync(GameSession[] sessions, Solution[] solutions) =>
        EachAsync(sessions, async (payoffs, place) =>
    {
        var regrets = await new PureSearch(payoffs, RulesOf(sessions[place])).MeasureAsync(solutions[place].Play);
        return regrets.WereCutShort ? solutions[place] : Trimmed(solutions[place] with { Regrets = regrets });
    });

    /// <summary>How many of the study's scenarios so many trials can meet within some work.</summary>
    private int Affordable(double trials, double microseconds)
    {
        double perScenario = whole.TrialCost(3) - whole.TrialCost(2);
        double affordable = microseconds / trials / perScenario;
        return affordable >= whole.Scenarios
            ? whole.Scenarios
            : Math.Min(Math.Max(WorkSizes.FloorToPowerOfTwo(affordable), FewestScenarios), whole.Scenarios);
    }

    private Task<Confirmation[]> ConfirmAsync(Game[] games, Solution[] solutions)
    {
        double trials = solutions.Average(solution => solution.Play.Count) * (2 * whole.Players.Length + 2);
        int scenarios = Affordable(trials, ShareOfConfirming * Effort);
        work.Charge(trials * whole.TrialCost(scenarios));
        return _runner.InStepAsync(whole.Players.Length, (own, seat) =>
        {
            var searches = solutions.Select(solution => solution.Regrets.Searches[seat]);
            ChosenResponse[] responses = [.. games.Zip(searches, (game, search) => new ChosenResponse(game, search, search.Best?.Move))];
            return Confirmation.MeasureAsync(own, "confirming regrets", responses, scenarios, figures: []);
        });
    }
}
