namespace Windfall.Markets.Games.Payoffs;

/// <summary>Payoffs through the real bids, clearing and settlement.</summary>
internal sealed class MarketPayoffs(GameSession session, TableRunner runner, WorkMeter meter) : IPayoffs
{
    /// <summary>From this many estimated microseconds, a trial against a mixture is worth remembering by itself.</summary>
    private const double DearTrial = 500;

    private readonly Game _game = session.Game;

    public IReadOnlyList<Player> Players => _game.Players;

    public int Scenarios => _game.Scenarios;

    public WorkMeter Work => meter;

    public IProfitLines Lines { get; } = new MarketLines(session, runner, meter);

    public OfferPlanner Planner => new(session, meter);

    public bool TiesDependOnOrder => _game.TiesDependOnOrder;

    public double TrialCost(int scenarios) => scenarios == Scenarios ? session.TrialCost : _game.TrialCost(scenarios);

    public void Announce(string step) => session.Step = step;

    public void EndRound(double largestRegret)
    {
        session.Rounds++;
        session.OnRound?.Invoke(session.Rounds, largestRegret);
    }

    public async Task<Payoff[][]> ProfitsAsync(IReadOnlyList<Profile> profiles, params int[] seats)
    {
        var profits = Array.ConvertAll(seats, _ => new Payoff[profiles.Count]);
        OrderedDictionary<Profile, int> rows = [];
        List<(int Place, int Row)> unknown = [];
        foreach (var (place, profile) in profiles.Index())
        {
            if (!TryRecall(profile, seats, profits, place))
            {
                rows.TryAdd(profile, rows.Count, out int row);
                unknown.Add((place, row));
            }
        }

        if (rows.Count == 0)
        {
            return profits;
        }

        var played = await PlayAsync(_game.Table(_game.Part(rows.Keys, Array.ConvertAll(seats, seat => Players[seat].Profit))));
        foreach (var (figure, seat) in seats.Index())
        {
            foreach (var (place, row) in unknown)
            {
                profits[figure][place] = new(played.Mean(row, figure), played.Failure(row));
                session.Profits[seat].Set(profiles[place], profits[figure][place]);
            }
        }

        return profits;
    }

    public async Task<Payoff[]> ExpectedProfitsAsync(int seat, Mixture rivals, IReadOnlyList<Move> moves)
    {
        if (!rivals.IsPure && session.TrialCost < DearTrial)
        {
            var rows = moves.Select(move => _game.Deviating(seat, move));
            var played = await PlayAsync(_game.Table(_game.Part(rows, rivals, Players[seat].Profit)));
            return [.. moves.Select((_, row) => new Payoff(played.Mean(row), played.Failure(row)))];
        }

        var each = (await ProfitsAsync([.. rivals.Plays.SelectMany(play => moves.Select(move => play.Item.With(seat, move)))], seat))[0];
        var sums = new Payoff[moves.Count];
        for (int cell = 0; cell < each.Length; cell++)
        {
            ref var sum = ref sums[cell % moves.Count];
            double probability = rivals.Plays[cell / moves.Count].Probability;
            sum = new(sum.Mean + probability * each[cell].Mean, sum.Failure ?? each[cell].Failure);
        }

        return sums;
    }

    public async Task<Comparison> CompareAsync(int seat, Profile profile, IReadOnlyList<Move> moves, int scenarios, bool asRun = false)
    {
        var part =
            _game.Part([profile, .. moves.Select(move => profile.With(seat, move))], Players[seat].Profit) with { IsPlayedAsRun = asRun };
        var played = (await PlayAsync(new([part], new(0, scenarios), TableDetail.Paired))).Require(0);
        Attempt AttemptIn(int row, Move move) =>
            played.Failure(row) is { } why ? Attempt.Failed(move, why) : new(move, played.Level(row), played.Change(row));

        return new(played.Level(0), [.. moves.Select((move, place) => AttemptIn(place + 1, move))]);
    }

    public async Task<double> StakeAsync(int seat, Mixture play, double profit)
    {
        var prepared = _game.Case;
        int[] consumers = Array.FindAll(prepared.MembersOf(Players[seat].Holder), member => prepared.Participants[member].IsConsumer);
        if (consumers.Length == 0)
        {
            return Math.Abs(profit);
        }

        int[] profits = Array.ConvertAll(consumers, member => Metrics.IndexOf(member, ParticipantMetric.Profit));
        int[] bills = Array.ConvertAll(consumers, member => Metrics.IndexOf(member, ParticipantMetric.Payment));
        var played = await PlayAsync(_game.Table(_game.Part([_game.Drawn()], play, [.. profits, .. bills])));
        double ofConsumers = Enumerable.Range(0, profits.Length).Sum(figure => played.Mean(0, figure));
        double billed = Enumerable.Range(profits.Length, bills.Length).Sum(figure => Math.Abs(played.Mean(0, figure)));
        return Math.Abs(profit - ofConsumers) + billed;
    }

    public IPayoffs Within(double work) => new MarketPayoffs(session, runner, meter.Part(Math.Min(work, meter.Left)));

    public Task<T[]> InStepAsync<T>(int count, Func<IPayoffs, int, Task<T>> work)
    {
        double ofEach = meter.Left / count;
        return runner.InStepAsync(count, (own, index) => work(new MarketPayoffs(session, own, meter.Part(ofEach)), index));
    }

    private bool TryRecall(Profile profile, int[] seats, Payoff[][] profits, int place)
    {
        for (int figure = 0; figure < seats.Length; figure++)
        {
            if (!session.Profits[seats[figure]].TryGet(profile, out profits[figure][place]))
            {
                return false;
            }
        }

        return true;
    }

    private async Task<PlayedTable> PlayAsync(PayoffTable table) => (await session.PlayAsync(runner, meter, table))[0];
}
