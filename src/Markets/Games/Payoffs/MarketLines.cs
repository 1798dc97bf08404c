namespace Windfall.Markets.Games.Payoffs;

/// <summary>Against one profile, profit is about straight between few places, so those are played and the rest is drawn in.</summary>
internal sealed class MarketLines(GameSession session, TableRunner runner, WorkMeter meter) : IProfitLines
{
    private const int BreakpointsPerCurve = 48;
    private const int FewestTrialsOfCurve = 8;

    /// <summary>From this many estimated microseconds for a trial, a scan is worth the numbers that it sends back.</summary>
    private const double WorthScanning = 1500;

    /// <summary>In estimated microseconds.</summary>
    private const double WorkOfReadingBid = 1;

    private readonly Game _game = session.Game;

    public bool IsOneNode => _game.Case.MarketNodes == 1;

    private bool BidsStand => _game.Case.Adaptive.Length == 0;

    public double[] Breakpoints(int seat, Profile rivals, MoveLine line, int most)
    {
        int periods = _game.Written.IsSteady ? 1 : line.Levers[0].Periods?.Count ?? _game.Periods.Count;
        meter.Charge(WorkOfReadingBid * periods * _game.Case.Participants.Count);
        return MeritOrderBreakpoints.Find(_game, session.Declare, rivals.With(seat, line.Origin), line, most);
    }

    public CurveKind KindOf(int seat, MoveLine line)
    {
        var stages = _game.Written.Stages;
        bool movesMarkups = Array.TrueForAll(line.Levers, lever => lever.Lever == Lever.Markup);
        if (stages.Allow(Shortcuts.MeritOrderDecides))
        {
            bool movesOnlyUnits = line.Lever == Lever.Withhold && Members(seat).All(member => member is ConventionalUnit);
            return BidsStand && _game.Case.Costs.IsMeritOrder && (movesMarkups || movesOnlyUnits) ? CurveKind.Exact : CurveKind.Rough;
        }

        // A redispatch spills a farm at its own price, which no day-ahead schedule shows.
        bool mayBeSpilt = Array.Exists(line.Levers, MovesFarm) && _game.Case.Rule != SettlementRule.Linear;
        bool mayScan = stages.Allow(Shortcuts.ProfitIsStraightWithinSchedule) && BidsStand && movesMarkups && !mayBeSpilt;
        return mayScan && session.TrialCost >= WorthScanning && StaysUnderCap(seat) ? CurveKind.Scanned : CurveKind.Rough;
    }

    /// <summary>A schedule changes about as often as the player has steps.</summary>
    public int TrialsOfCurve(int seat, MoveLine line)
    {
        int steps = _game.Case.MembersOf(_game.Players[seat].Holder)
            .Sum(member => _game.Case.TrueBid(member, _game.Periods.First).StepCount);
        return FewestTrialsOfCurve + (line.IsPart ? 0 : Math.Min(steps, 2 * BreakpointsPerCurve));
    }

    public ProfitCurve? Recall(int seat, Profile rivals, MoveLine line) =>
        session.Curves[seat].TryGet((line, rivals), out var known) ? known : null;

    public async Task<ProfitCurve[][]> CurvesAsync(int seat, IReadOnlyList<Profile> rivals, IReadOnlyList<MoveLine> lines)
    {
        ProfitCurve?[][] curves = [.. lines.Select(line => rivals.Select(profile => Recall(seat, profile, line)).ToArray())];
        List<Question> questions = [];
        foreach (var (line, known) in lines.Zip(curves))
        {
            int[] unknown = [.. Enumerable.Range(0, rivals.Count).Where(rival => known[rival] is null)];
            if (unknown.Length > 0)
            {
                var profiles = Array.ConvertAll(unknown, rival => rivals[rival]);
                var (table, read) = KindOf(seat, line) == CurveKind.Scanned
                    ? ByScan(seat, profiles, line)
                    : ByBreakpoints(seat, profiles, line);
                questions.Add(new(line, known, unknown, table, read));
            }
        }

        var played = await session.PlayAsync(runner, meter, [.. questions.Select(question => question.Table)]);
        foreach (var (question, answer) in questions.Zip(played))
        {
            foreach (var (rival, curve) in question.Unknown.Zip(question.Read(answer)))
            {
                question.Curves[rival] = curve;
                session.Curves[seat].Set((question.Line, rivals[rival]), curve);
            }
        }

        return Array.ConvertAll(curves, byRival => byRival.OfType<ProfitCurve>().ToArray());
    }

    private IEnumerable<Participant> Members(int seat) =>
        _game.Case.MembersOf(_game.Players[seat].Holder).Select(member => _game.Case.Participants[member]);

    private bool MovesFarm(SearchLever lever) => _game.Case.Participants[_game.Case.MovedBy(lever.Choice.Axis.Holder)[0]] is WindFarm;

    /// <summary>An offer that meets the cap stops rising, which a scan would not see.</summary>
    private bool StaysUnderCap(int seat)
    {
        if (_game.Case.Source.Market.PriceCap is not { } cap)
        {
            return true;
        }

        var player = _game.Players[seat];
        var highest = new ChosenMove(
            player, new(Array.ConvertAll(player.Choices, choice => choice.IsPrice ? choice.High : choice.Clamp(0))));
        var trial = new TrialSetup(_game.Written.Study, _game.TrialOf([highest]));
        var bids = _game.Case.MembersOf(player.Holder).SelectMany(member => Bidder.Bid(trial, member, _game.Periods, session.Declare));
        return bids.All(bid => bid.Declared.Curve().All(step => step.Price <= cap));
    }

    private (PayoffTable, Func<PlayedTable, IEnumerable<ProfitCurve>>) ByBreakpoints(int seat, Profile[] rivals, MoveLine line)
    {
        double[] KnotsOf(Profile profile) =>
            [.. line.SidesOf(Breakpoints(seat, profile, line, BreakpointsPerCurve)).Append(line.Low).Append(line.High).Distinct().Order()];

        double[][] knots = Array.ConvertAll(rivals, KnotsOf);
        IEnumerable<ProfitCurve> Read(PlayedTable played)
        {
            int firstRow = 0;
            foreach (double[] places in knots)
            {
                yield return new(places, [.. Enumerable.Range(firstRow, places.Length).Select(row => played.Mean(row))]);
                firstRow += places.Length;
            }
        }

        var profiles = rivals.Index().SelectMany(rival => knots[rival.Index].Select(place => rival.Item.With(seat, line.At(place))));
        return (_game.Table(_game.Part(profiles, _game.Players[seat].Profit)), Read);
    }

    private (PayoffTable, Func<PlayedTable, IEnumerable<ProfitCurve>>) ByScan(int seat, Profile[] rivals, MoveLine line)
    {
        var part = _game.Part(rivals.Select(profile => profile.With(seat, line.Start)), _game.Players[seat].Profit);
        var side = part.Sides[seat];
        part.Sides[seat] = side with { Kinds = [.. side.Kinds, ActionKind.Chosen], Values = [.. side.Values, line.At(line.High).Values] };

        // Each seat falls short by another amount, so that it ties with no rival that has
        // scanned too. A part of a range is scanned exactly.
        double width = line.High - line.Low;
        double offset = Math.Min((seat + 1) * MoveLine.Hair / width, 0.5 / LeverScan.Steps);
        double hours = _game.Periods.Count * _game.Case.PeriodLength.Hours;
        double tolerance = line.IsPart ? 0 : (session.ScanTolerances?[seat] ?? 0) / hours;
        var scan = new LeverScan(seat, ToAction: side.Kinds.Length, offset, tolerance, TrialsOfCurve(seat, line));
        double[] places = [.. Enumerable.Range(0, LeverScan.Steps + 1).Select(step => line.Low + width * scan.ShareAt(step))];
        IEnumerable<ProfitCurve> Read(PlayedTable played) =>
            rivals.Select((_, row) => new ProfitCurve(places, [.. places.Select((_, step) => played.Mean(row, step))]));

        return (_game.Table(part with { Scan = scan }), Read);
    }

    /// <param name="Unknown">The places among the line's curves that the table fills.</param>
    private sealed record Question(
        MoveLine Line, ProfitCurve?[] Curves, int[] Unknown, PayoffTable Table, Func<PlayedTable, IEnumerable<ProfitCurve>> Read);
}
