namespace Windfall.Markets.Games.Payoffs;

/// <summary>What lasts while one game is searched. Memories are by seat, so seats that are searched at once never meet.</summary>
internal sealed class GameSession
{
    /// <summary>Among all the games of a run.</summary>
    private const int RememberedProfits = 200_000;
    private const int RememberedCurves = 4000;

    // The estimated microseconds of asking and of reading the answer, which are most of a small game's.
    private const double WorkOfTable = 1500;
    private const double WorkOfTableInStep = 200;
    private const double WorkOfRow = 10;

    public GameSession(Game game, Laboratory laboratory)
    {
        int games = Math.Min(game.Case.Periods / game.Periods.Count, 24);
        Game = game;
        Declare = laboratory.Declare;
        Cancellation = laboratory.Cancellation;
        TrialCost = game.TrialCost(game.Scenarios);
        Profits = Array.ConvertAll(game.Players, _ => new RecentMemory<Profile, Payoff>(RememberedProfits / games));
        Curves = Array.ConvertAll(game.Players, _ => new RecentMemory<(MoveLine, Profile), ProfitCurve>(RememberedCurves / games));
    }

    public Game Game { get; }

    public Declaration Declare { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The estimated microseconds of playing one profile on all the game's scenarios.</summary>
    public double TrialCost { get; }

    /// <summary>By seat: how far the profit on a scan of a whole range may be off. Null for scans that are exact at every step.</summary>
    public double[]? ScanTolerances { get; set; }

    /// <summary>Hears the number of each round that ends, and its largest regret.</summary>
    public Action<int, double>? OnRound { get; init; }

    public int Rounds { get; set; }

    /// <summary>What is being done, for progress displays.</summary>
    public string Step { get; set; } = "";

    public RecentMemory<Profile, Payoff>[] Profits { get; }

    public RecentMemory<(MoveLine Line, Profile Rivals), ProfitCurve>[] Curves { get; }

    /// <summary>A year of periods has too much to keep.</summary>
    public void Forget()
    {
        Array.ForEach(Profits, memory => memory.Clear());
        Array.ForEach(Curves, memory => memory.Clear());
    }

    public Task<PlayedTable[]> PlayAsync(TableRunner runner, WorkMeter work, params PayoffTable[] tables)
    {
        double ofTable = Game.IsOnePeriodOfMany ? WorkOfTableInStep : WorkOfTable;
        work.Charge(tables.Sum(table => ofTable + WorkOfRow * table.Rows + TableBatches.Cost(Game.Written, table)));
        return runner.PlayAllAsync(Step, tables);
    }
}
