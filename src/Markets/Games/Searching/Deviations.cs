namespace Windfall.Markets.Games.Searching;

/// <summary>A move that was tried. Its figures are zero if it is infeasible.</summary>
/// <param name="Scenarios">How many it met, if it was dropped before it had met them all.</param>
internal sealed record Attempt(Move Move, Estimate Profit, Estimate Gain, string? Infeasible = null, int? Scenarios = null);

/// <summary>What one player earns by leaving a mixture, for each move that has been tried. None is played twice.</summary>
internal sealed class Deviations(Game game, int seat, Play[] plays)
{
    private const int FewestRacers = 12;
    private const int ShortestHeat = 6;
    private const int HeatsInAll = 12;

    /// <summary>Below this estimate of its microseconds, a step is not worth another.</summary>
    private const double WorthRacing = 100_000;

    private static readonly Estimate Nothing = new(0, 0);

    private readonly OrderedDictionary<Move, Attempt> _tried = [];
    private readonly Move _truth = game.Players[seat].Truth;
    private readonly double _trialCost = game.TrialCost;
    private Estimate? _profit;

    public Game Game => game;

    public int Seat => seat;

    public Player Player => game.Players[seat];

    /// <summary>What it deviates from.</summary>
    public Play[] Plays => plays;

    public Play[] Rivals { get; } = plays.RivalsOf(seat);

    public IEnumerable<Attempt> Tried => _tried.Values;

    /// <summary>Under the mixture.</summary>
    public Estimate Profit => _profit ?? throw new InvalidOperationException("Nothing has been played yet.");

    /// <summary>What its gains are held against: its profit, but for a consumer its bill, since the value of lost load swells a consumer's profit.</summary>
    public double Stake { get; private set; }

    /// <summary>Profits closer than this differ by rounding alone.</summary>
    public double Rounding => 1e-6 + 1e-9 * Math.Abs(Profit.Mean);

    /// <summary>The estimated microseconds of trying one move.</summary>
    public double MoveCost => _trialCost * Rivals.Length;

    /// <summary>The best move on the search's scenarios; null if none is feasible.</summary>
    public Attempt? Best => BestOf(Tried);

    /// <summary>Against a mixture only means are needed, and the mixture itself is too dear to play again for every step.</summary>
    private bool IsPaired => plays.Length == 1 && game.Scenarios > 1;

    public Attempt this[Move move] => _tried[move];

    /// <summary>Among equally good moves, the one nearest the truth.</summary>
    public Attempt? BestOf(IEnumerable<Attempt> attempts)
    {
        Attempt[] feasible = [.. attempts.Where(attempt => attempt is { Infeasible: null, Scenarios: null })];
        double? most = feasible.Max(attempt => (double?)attempt.Gain.Mean);
        return feasible.Where(attempt => attempt.Gain.Mean >= most - Rounding).MinBy(attempt => Player.Distance(attempt.Move, _truth));
    }

    public void RuleOut(Move move, string why) => _tried[move] = new(move, Nothing, Nothing, why);

    /// <summary>Forgets all but the best few, as a year of periods has too many to keep.</summary>
    public void KeepOnlyBest(params Move[] also)
    {
        Attempt[] kept = [.. Tried.Where(attempt => attempt.Infeasible is null).OrderByDescending(attempt => attempt.Gain.Mean)
            .Take(4).Concat(also.Append(_truth).Append(Best?.Move ?? _truth).Where(_tried.ContainsKey).Select(move => _tried[move]))];
        _tried.Clear();
        Array.ForEach(kept, attempt => _tried[attempt.Move] = attempt);
        _tried.TrimExcess();
    }

    /// <summary>Neighbours are played one after the other, since they often leave a period as it was.</summary>
    public async Task TryAsync(IEnumerable<Move> moves)
    {
        Move[] untried = [.. moves.Distinct().Where(move => !_tried.ContainsKey(move)).Order(Move.Order)];
        int heat = Math.Max(game.Scenarios / HeatsInAll, ShortestHeat);
        bool races = IsPaired && untried.Length >= FewestRacers && untried.Length * MoveCost > WorthRacing && (game with { Scenarios = heat }).TrialCost < _trialCost / 2.5;
        if (races)
        {
            await RaceAsync(untried, heat);
        }
        else if (untried.Length > 0 || _profit is null)
        {
            await MeasureAsync(untried);
        }
    }

    /// <summary>
    /// All run a short heat, and those that could still be best run in full. The margin is at least four standard errors,
    /// and widens by as much as the heat has misjudged the best move, which is how rare events show.
    /// </summary>
    private async Task RaceAsync(Move[] moves, int heat)
    {
        Move[] entered = Best is { } holder ? [.. moves, holder.Move] : moves;
        var answer = (await game.AskAsync((game with { Scenarios = heat }).Table(PairedPart(entered), TableDetail.Paired)))[0].Require(0);
        var early = entered.Index().Where(move => answer.Failure(move.Index + 1) is null).ToDictionary(move => move.Item, move => answer.Change(move.Index + 1));
        foreach (var (row, move) in moves.Index().Where(move => !early.ContainsKey(move.Item)))
        {
            RuleOut(move, answer.Failure(row + 1)!);
        }

        double errors = 2.05 * Confidence.Multiplier(heat), bar = Best?.Gain.Mean ?? early.Values.Select(gain => gain.Mean).DefaultIfEmpty().Max();
        Move[] Hopeful() => [.. moves.Where(move => !_tried.ContainsKey(move) && early[move].Mean + errors * early[move].Se >= bar - 0.02 * Math.Abs(bar))];
        for (var next = Hopeful(); next.Length > 0 || _profit is null; next = Hopeful())
        {
            await MeasureAsync(next);
            bar = Best is not { } best ? double.MinValue : best.Gain.Mean - 2 * Math.Abs(best.Gain.Mean - (early.GetValueOrDefault(best.Move) ?? best.Gain).Mean) - Rounding;
        }

        foreach (var move in moves.Where(move => !_tried.ContainsKey(move)))
        {
            _tried[move] = new(move, new(Profit.Mean + early[move].Mean, double.Hypot(Profit.Se, early[move].Se)), early[move], Scenarios: heat);
        }
    }

    private TablePart PairedPart(Move[] moves) => game.Part([plays[0].Moves, .. moves.Select(move => plays[0].Moves.With(seat, move))], [], [Player.Profit]);

    private async Task MeasureAsync(Move[] moves)
    {
        int[] consumers = [.. game.Case.MembersOf(Player.Holder).Where(member => game.Case.Participants[member].IsConsumer)];
        List<PayoffTable> tables = [];
        if (IsPaired || moves.Length > 0)
        {
            tables.Add(IsPaired ? game.Table(PairedPart(moves), TableDetail.Paired) : game.Table(game.Part(moves.Select(move => game.All(Move.Drawn).With(seat, move)), Rivals, [Player.Profit])));
        }

        if (_profit is null && (!IsPaired || consumers.Length > 0))
        {
            int[] bills = [.. consumers.SelectMany(member => (int[])[Metrics.IndexOf(member, ParticipantMetric.Profit), Metrics.IndexOf(member, ParticipantMetric.Payment)])];
            tables.Add(game.Table(game.Part([game.All(Move.Drawn)], plays, [Player.Profit, .. bills])));
        }

        var answers = await game.AskAsync([.. tables]);
        if (_profit is null)
        {
            var standing = answers[^1].Require(0);
            _profit = answers[IsPaired ? 0 : ^1].Level(0);
            Stake = Math.Abs(_profit.Mean - consumers.Index().Sum(member => standing.Mean(0, 1 + 2 * member.Index)))
                + consumers.Index().Sum(member => Math.Abs(standing.Mean(0, 2 + 2 * member.Index)));
        }

        foreach (var (place, move) in moves.Index())
        {
            var (answer, row) = (answers[0], IsPaired ? place + 1 : place);
            _tried[move] = answer.Failure(row) is { } why
                ? new(move, Nothing, Nothing, why)
                : new(move, answer.Level(row), IsPaired ? answer.Change(row) : new(answer.Mean(row) - _profit.Mean + 0.0, 0));
        }
    }
}
