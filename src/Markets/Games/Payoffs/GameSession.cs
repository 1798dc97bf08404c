namespace Windfall.Markets.Games.Payoffs;

/// <summary>What lasts while one game is searched. Memories are by seat, so seats that are searched at once never meet.</summary>
internal sealed class GameSession
{
    /// <summary>Among all the games of a run.</summary>
    private const int RememberedProfits = 200_000;
    private const int RememberedCurves = 4000;

    public GameSession(Game game, Declaration declare)
    {
        int games = Math.Min(game.Case.Periods / game.Periods.Count, 24);
        Game = game;
        Declare = declare;
        TrialCost = game.TrialCost(game.Scenarios);
        Profits = Array.ConvertAll(game.Players, _ => new RecentMemory<Profile, Payoff>(RememberedProfits / games));
        Curves = Array.ConvertAll(game.Players, _ => new RecentMemory<(MoveLine, Profile), ProfitCurve>(RememberedCurves / games));
    }

    public Game Game { get; }

    public Declaration Declare { get; }

    /// <summary>The estimated microseconds of playing one profile on all the game's scenarios.</summary>
    public double TrialCost { get; }

    public WorkMeter Work { get; } = new();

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

    public Task<PlayedTable[]> PlayAsync(TableRunner runner, params PayoffTable[] tables)
    {
        Work.Charge(tables.Sum(table => TableBatches.Cost(Game.Written, table)));
        return runner.PlayAllAsync(Step, tables);
    }
}
