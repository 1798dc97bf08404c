namespace Windfall.Markets.Games;

/// <summary>One player's best deviation from the study's strategies, and what it does on fresh scenarios.</summary>
/// <param name="Best">Over the whole run.</param>
/// <param name="Constant">The moves that were tried for the whole run.</param>
/// <param name="AtLimit">The levers that would gain more beyond their ranges.</param>
internal sealed record PlayerGain(ChosenMove Best, Deviations Constant, Confirmation Confirmed, string[] AtLimit)
{
    /// <summary>The share of its gain that a move may lose by being rounded to read well.</summary>
    private const double RoundedAway = 0.001;

    /// <summary>Of the curve of constant moves that is shown beside moves by period.</summary>
    private const int CurveSteps = 10;

    /// <summary>What is measured after the player's profit.</summary>
    private static readonly SystemMetric[] Effects =
        [SystemMetric.Welfare, SystemMetric.EnergyPrice, SystemMetric.ConsumerCost, SystemMetric.LoadShed];

    public bool Deviates => Array.Exists(Confirmed.Responses, response => response.Move is not null);

    private double? GainBound => Array.TrueForAll(Confirmed.Responses, response => response.Search.GainBound is not null)
        ? Math.Round(Math.Max(Confirmed.Responses.Sum(response => response.Search.GainBound!.Value), 0), 6)
        : null;

    /// <param name="whole">With one player.</param>
    public static async Task<PlayerGain> FindAsync(Game whole, Laboratory laboratory, string step)
    {
        var runner = TableRunner.Of(laboratory, whole.Written.Trial.Point);
        Deviations DeviationsIn(GameSession session, TableRunner own) =>
            new(new MarketPayoffs(session, own, new()), seat: 0, Mixture.Pure(whole.All(Move.AsWritten)))
            {
                MeasuresErrors = !session.Game.IsOnePeriodOfMany,
            };

        var games = whole.Split();
        var responses = await runner.InStepAsync(games.Length, (own, place) =>
        {
            var session = new GameSession(games[place], laboratory) { Step = step };
            return RespondAsync(session, DeviationsIn(session, own));
        });

        var constant = responses[0].Search;
        if (games[0].IsOnePeriodOfMany || whole.Players[0].Free is not null)
        {
            constant = DeviationsIn(new(whole, laboratory) { Step = step }, runner);
            await constant.TryAsync(CurveOf(whole.Players[0]));
        }

        int[] figures = Array.ConvertAll(Effects, effect => (int)effect);
        int[] explained = BestPeriods.Needed(whole.Case, whole.Players[0].Holder);
        var confirmed = await Confirmation.MeasureAsync(runner, step, responses, whole.Scenarios, figures, explained);
        Move[] moves = Array.ConvertAll(confirmed.Responses, response => response.Move ?? response.Search.Player.Start);
        string[] atLimit = await RangeEnds.FindAsync(
            runner, confirmed.Responses, response => response.Move is { } move ? [move] : [], whole.Scenarios);
        return new(whole.Join(games, seat: 0, moves), constant, confirmed, atLimit);
    }

    /// <summary>Before the player deviates.</summary>
    public Estimate Level(SystemMetric effect) => Confirmed.Played.Level(Confirmation.RowOfPlay, FigureOf(effect));

    public Moments Shedding(int row) => Confirmed.Played.Spread(row, FigureOf(SystemMetric.LoadShed));

    /// <param name="showsOffers">Whether to set its offers beside the demand in its best period.</param>
    public PlayerIncentive Describe(Game whole, Declaration declare, bool showsOffers)
    {
        var gain = Confirmed.Gain;
        var change = new RowChange(whole.Case, Confirmed.Played);
        var why = change.Explain(whole.Case.MembersOf(Best.Player.Holder));
        bool isSignificant = gain.Mean > Constant.Rounding + gain.Se * Confidence.Multiplier(whole.Case.Scenarios);
        int bestPeriod = why.ByPeriod.Index().MaxBy(period => period.Item).Index;
        return new()
        {
            Best = Best.Describe(),
            Profit = Constant.Profit,
            Gain = gain,
            GainBound = GainBound,
            Significant = isSignificant,
            WelfareChange = Change(SystemMetric.Welfare),
            PriceChange = Change(SystemMetric.EnergyPrice),
            ConsumerCostChange = Change(SystemMetric.ConsumerCost),
            AtLimit = AtLimit,
            Free = Best.Player.Free is null ? null : true,
            Why = showsOffers && isSignificant
                ? why with { BestPeriod = BestPeriods.Describe(whole, Best, change, bestPeriod, declare) }
                : why,
            Curve = [.. ConstantAttempts().OrderBy(attempt => attempt.Move, Move.Order).Select(PointOf)],
        };
    }

    private static async Task<ChosenResponse> RespondAsync(GameSession session, Deviations search)
    {
        await BestResponse.SearchAsync(search, isFinal: true);
        var move = await PlainMoves.BestAsync(search, gain => RoundedAway * Math.Abs(gain));
        session.Forget();
        if (session.Game.IsOnePeriodOfMany)
        {
            search.KeepOnlyBest();
        }

        return new(session.Game, search, move);
    }

    private static IEnumerable<Move> CurveOf(Player player)
    {
        // Most of a free player's range lies beyond all other offers.
        IEnumerable<double> ValuesOf(SearchLever lever) => lever.Choice.IsFree
            ? (lever with { Choice = lever.Choice with { High = player.Free!.PassingMarkup } }).Along(2 * CurveSteps)
            : lever.Along(CurveSteps);

        return SearchLever.Of(player).SelectMany(lever => ValuesOf(lever).Select(value => lever.Set(player.Truth, value)))
            .Append(player.Truth);
    }

    private static int FigureOf(SystemMetric effect) => 1 + Array.IndexOf(Effects, effect);

    private Estimate Change(SystemMetric effect) => Confirmed.Played.Change(Confirmation.RowOfDeviation, FigureOf(effect));

    private IEnumerable<Attempt> ConstantAttempts()
    {
        var levers = SearchLever.Of(Constant.Player);
        bool IsConstant(Move move) =>
            Array.TrueForAll(levers, lever => Array.TrueForAll(lever.Places, place => move.Values[place] == lever.ValueIn(move)));

        return Constant.Tried.Where(attempt => IsConstant(attempt.Move));
    }

    private CurvePoint PointOf(Attempt attempt)
    {
        var player = Constant.Player;
        var action = player.Free is null
            ? player.Describe(attempt.Move, period: 0)
            : SearchLever.Of(player).ToDictionary(lever => lever.Choice.Key, lever => lever.ValueIn(attempt.Move));
        return attempt.IsFeasible
            ? new(action, attempt.Profit, attempt.Gain) { Scenarios = attempt.Scenarios }
            : new(action, Infeasible: attempt.Infeasible);
    }
}
