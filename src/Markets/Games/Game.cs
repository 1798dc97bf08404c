namespace Windfall.Markets.Games;

/// <summary>Some players over some periods of a point. Everybody else keeps the study's strategies.</summary>
/// <param name="Written">The point as the study has it.</param>
/// <param name="Scenarios">How many a search meets.</param>
internal sealed record Game(TrialSetup Written, Player[] Players, Interval Periods, int Scenarios)
{
    public PreparedCase Case => Written.Case;

    public SimulationSettings Settings => Case.Source.Simulation;

    /// <summary>In the order of the study: units, farms and demand, each by id.</summary>
    public int[] SeatsAsWritten => [.. Enumerable.Range(0, Players.Length).OrderBy(seat => Case.MembersOf(Players[seat].Holder).Min())];

    /// <summary>Of all the players.</summary>
    public int[] Members => [.. Players.SelectMany(player => Case.MembersOf(player.Holder))];

    /// <summary>Whether actions are chosen anew for each period, as free offers always are.</summary>
    public bool IsByPeriod => Settings.Actions == ActionTiming.PerPeriod || Array.Exists(Players, player => player.Free is not null);

    /// <summary>Whether it is one of several games, each of a period.</summary>
    public bool IsOnePeriodOfMany => Periods.Count < Case.Periods;

    /// <summary>
    /// Whether its trials share a warm solver that a run would not have. The tie rule does not reach every tie between buses or
    /// periods. A period that is played apart cannot be played as in a run at all.
    /// </summary>
    public bool TiesDependOnOrder => Case.IsLinked ? Assignment.SharesLinkedSolver(Case) : !IsOnePeriodOfMany && !Case.Costs.IsMeritOrder;

    /// <summary>The whole run as one game. Where every scenario is the same, one is enough.</summary>
    public static Game Of(PreparedStudy study, int point, Player[] players)
    {
        var written = new TrialSetup(study, new(point, []));
        return new(written, players, new(0, written.Case.Periods), written.IsCertain ? 1 : written.Case.Scenarios);
    }

    /// <summary>
    /// What is really played: a game for each period if actions are chosen by period and nothing links them, and else one.
    /// </summary>
    public Game[] Split()
    {
        if (!IsByPeriod)
        {
            return [this];
        }

        if (Case.IsLinked || Written.Learners.Length > 0 || Periods.Count == 1)
        {
            return [this with { Players = Array.ConvertAll(Players, player => player.ByPeriod(Written)) }];
        }

        Player[] PlayersIn(int period) => Array.ConvertAll(Players, player => player.From(period, Written));
        return [.. Periods.Split(1).Select(period => this with { Players = PlayersIn(period.First), Periods = period })];
    }

    /// <summary>A player over the whole run, and its move there from one in each of the games of <see cref="Split"/>.</summary>
    public ChosenMove Join(IReadOnlyList<Game> games, int seat, IReadOnlyList<Move> moves) => games[0].IsOnePeriodOfMany
        ? new(Players[seat].ByPeriod(Written), Players[seat].Join(moves))
        : new(games[0].Players[seat], moves[0]);

    public Trial TrialOf(IEnumerable<ChosenMove> moves) =>
        Written.Trial with { Actions = [.. moves.SelectMany(chosen => chosen.Player.Held(Written, chosen.Move))] };

    /// <summary>The profile in which everybody has the same stand-in.</summary>
    public Profile All(Move move) => new(Players.Select(_ => move));

    /// <summary>Random numbers of the search's own.</summary>
    public RandomStream Random(string purpose) => Case.Weather.Stream(Purpose.Play).For(purpose).At(Periods.First);
}

internal sealed record ChosenMove(Player Player, Move Move)
{
    public IReadOnlyDictionary<string, double> Describe() => Player.Describe(Move);
}
