using System.Runtime.CompilerServices;

namespace Windfall.Markets.Games;

/// <summary>Some players over some periods of a point, and how their payoffs are measured. Everybody else keeps the study's strategies.</summary>
/// <param name="Written">The point as the study has it.</param>
/// <param name="Scenarios">How many a search meets.</param>
internal sealed record Game(Bench Bench, TrialSetup Written, Player[] Players, Interval Periods, int Scenarios)
{
    /// <summary>Periods that are searched in step. More would only take memory.</summary>
    private const int PeriodsAtOnce = 168;

    private readonly StrongBox<long> _spent = new();

    /// <summary>What is being done, for progress displays.</summary>
    public string Step { get; init; } = "";

    public PreparedCase Case => Written.Case;

    /// <summary>The estimated microseconds of all that it and its copies have asked for. It bounds searches, as no clock may.</summary>
    public double Spent => Interlocked.Read(ref _spent.Value);

    /// <summary>The estimated microseconds of one trial.</summary>
    public double TrialCost => TableBatches.Cost(Written, Table(Part([[.. Players.Select(player => player.Truth)]], [], [])));

    /// <summary>Whether it is one of several games, each of a period.</summary>
    public bool IsOnePeriodOfMany => Periods.Count < Case.Periods;

    /// <summary>The whole run as one game. Where every scenario is the same, one is enough.</summary>
    public static Game Of(Laboratory laboratory, int point, Player[] players)
    {
        var written = new TrialSetup(laboratory.Study, new(point, []));
        return new(Bench.Of(laboratory, point), written, players, new(0, written.Case.Periods), written.IsCertain ? 1 : written.Case.Scenarios);
    }

    /// <summary>Works on each of several games, in step.</summary>
    public static async Task<T[]> InStepAsync<T>(Game[] games, Func<Game, int, Task<T>> work)
    {
        List<T> results = [];
        foreach (var some in new Interval(0, games.Length).Split(PeriodsAtOnce))
        {
            results.AddRange(await games[0].Bench.InStepAsync(some.Count, (bench, offset) => work(games[some.First + offset] with { Bench = bench }, some.First + offset)));
        }

        return [.. results];
    }

    /// <summary>What is really played: a game for each period if actions are chosen by period and nothing links them, and else one.</summary>
    public Game[] Split() => Case.Source.Simulation.Actions == ActionTiming.Constant ? [this]
        : Case.IsLinked || Written.Learners.Length > 0 || Periods.Count == 1 ? [this with { Players = Array.ConvertAll(Players, player => player.ByPeriod(Periods.Count)) }]
        : [.. Periods.Split(1).Select(period => new Game(Bench, Written, Players, period, Scenarios) { Step = Step })];

    /// <summary>A player over the whole run, and its move there from one in each of the games of <see cref="Split"/>.</summary>
    public (Player Player, Move Move) Join(Game[] games, int seat, IReadOnlyList<Move> moves) => games[0].IsOnePeriodOfMany
        ? (Players[seat].ByPeriod(Periods.Count), Players[seat].Join(moves))
        : (games[0].Players[seat], moves[0]);

    /// <param name="rows">By row, then seat.</param>
    /// <param name="plays">What <see cref="Move.Drawn"/> is drawn from.</param>
    public TablePart Part(IEnumerable<Move[]> rows, Play[] plays, int[] figures)
    {
        var known = Array.ConvertAll(Players, _ => new OrderedDictionary<Move, int>());
        int PlaceOf(Move move, int seat) => known[seat].TryAdd(move, known[seat].Count) ? known[seat].Count - 1 : known[seat][move];
        bool isPure = plays.Length == 1;
        int? EntryOf(Move move, int seat) => !move.Equals(Move.Drawn) ? PlaceOf(move, seat) : isPure ? PlaceOf(plays[0].Moves[seat], seat) : null;
        int?[] entries = [.. rows.SelectMany(row => row.Select(EntryOf))];
        int[] drawn = isPure ? [] : [.. plays.SelectMany(play => play.Moves.Select(PlaceOf))];
        TableSide[] sides = [.. Players.Zip(known, (player, moves) =>
            new TableSide(player.Holder, player.Axes, [.. moves.Keys.Select(move => (ActionKind)(move.Code ?? 0))], [.. moves.Keys.Select(move => move.Values)]))];
        return new(sides, entries, figures, Periods, drawn, isPure ? [] : Array.ConvertAll(plays, play => play.Probability));
    }

    /// <summary>A row in which everybody has the same stand-in.</summary>
    public Move[] All(Move move) => Array.ConvertAll(Players, _ => move);

    public PayoffTable Table(TablePart part, TableDetail detail = TableDetail.Means) => new([part], new(0, Scenarios), detail);

    /// <summary>The sum of parts on scenarios that no search has met.</summary>
    public PayoffTable Fresh(IEnumerable<TablePart> parts, int scenarios, TableDetail detail = TableDetail.Paired) => new([.. parts], new(Case.FirstFreshScenario, scenarios), detail);

    public Task<PlayedTable[]> AskAsync(params PayoffTable[] tables)
    {
        Charge(tables.Sum(table => TableBatches.Cost(Written, table)));
        return Bench.AskAsync(Step, tables);
    }

    public void Charge(double microseconds) => Interlocked.Add(ref _spent.Value, (long)microseconds);

    /// <summary>Random numbers of the search's own.</summary>
    public RandomStream Random(string purpose) => Case.Weather.Stream(Purpose.Play).For(purpose).At(Periods.First);
}
