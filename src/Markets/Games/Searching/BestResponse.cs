namespace Windfall.Markets.Games.Searching;

/// <summary>One player's search along some dials for its most profitable move, through the real clearing and settlement.</summary>
internal sealed class BestResponse
{
    private const int PeaksFollowed = 3;
    private const int MostWalks = 4;
    private const int PeaksOfASketch = 8;

    /// <summary>Against more plays than this, breakpoints are sketched before they are tried.</summary>
    private const int FewPlays = 3;

    // Limits, in estimated microseconds.
    private const double ForBreakpoints = 4e6;
    private const double CheapMove = 300;
    private const double WorthPruning = 10_000;
    private const double DearMove = 50_000;
    private const double ForAllPeriods = 30e6;

    private readonly Deviations _deviations;
    private readonly Dial[] _dials;
    private readonly ActionGrid _grid;
    private readonly OrderedDictionary<Move, bool> _seen = [];
    private readonly HashSet<(Dial, int, Move)> _swept = [];

    /// <summary>How many breakpoints of a line may be tried.</summary>
    private readonly int _breakpoints;
    private Prospects? _prospects;

    private BestResponse(Deviations deviations, Dial[] dials, bool isSparse = false)
    {
        (_deviations, _dials, _grid) = (deviations, dials, new(dials, isSparse));
        int affordable = (int)Math.Min(ForBreakpoints / deviations.MoveCost / 2, 2000);
        _breakpoints = isSparse ? 6 : IsOneNode ? Math.Max(affordable, 48) : deviations.MoveCost < DearMove ? affordable : 0;
    }

    private bool IsOneNode => _deviations.Game.Case.MarketGridAt(0).Buses.Count == 1;

    private IEnumerable<Attempt> Seen => _seen.Keys.Select(move => _deviations[move]);

    private Attempt? Best => _deviations.BestOf(Seen);

    /// <summary>Over the player's whole range. If it chooses by period, it goes on period by period from the best constant move.</summary>
    /// <param name="isFinal">Whether the result will be reported, and so is worth a closer look than one turn among many.</param>
    public static async Task<Deviations> SearchAsync(Deviations deviations, bool isFinal)
    {
        var (game, player) = (deviations.Game, deviations.Player);
        var played = deviations.Plays.MovesOf(deviations.Seat);
        var present = played[0].Move;
        bool isThorough = deviations.MoveCost <= (isFinal ? DearMove : CheapMove);
        await new BestResponse(deviations, Dial.Of(player)).SearchAsync(player.Truth, present.Code is null ? present : player.Start(game.Written, game.Periods.First), isThorough);
        if (played.Length > 1 && player.Choices.Length > 1)
        {
            // Against a mixture there are many peaks of nearly one height, and they lie next to the moves that are played.
            await GlanceAsync(deviations, Mixtures.Sample([.. played.OrderBy(move => move.Move, Move.Order)], 2 * PeaksFollowed, game.Random("peaks")));
        }

        bool isSparse = deviations.MoveCost * game.Periods.Count * 100 > ForAllPeriods;
        for (int pass = 0; pass < (isSparse ? 1 : 3) && player.Choices[0].Axis.Period is not null && game.Periods.Count > 1; pass++)
        {
            var before = deviations.Best;
            for (int period = 0; period < game.Periods.Count && deviations.Best is { } best; period++)
            {
                var dials = Dial.Of(player, period);
                await new BestResponse(deviations, dials, isSparse).SearchAsync(dials.Aggregate(best.Move, (move, dial) => dial.Turn(move, 0)), best.Move, isThorough && !isSparse);
            }

            if (!(deviations.Best?.Gain.Mean > before?.Gain.Mean + deviations.Rounding))
            {
                break;
            }
        }

        return deviations;
    }

    /// <summary>Only along the lines through some moves, and through the best that those lead to.</summary>
    public static async Task GlanceAsync(Deviations deviations, IEnumerable<Move> through)
    {
        var search = new BestResponse(deviations, Dial.Of(deviations.Player));
        await search.SweepAsync(through);
        await search.SweepAsync(deviations.Best is { } best ? [best.Move] : []);
    }

    /// <summary>The best move in the fewest decimals that lose no more than an allowance.</summary>
    public static async Task<Attempt?> PlainestAsync(Deviations deviations, Func<Attempt, double> allowance)
    {
        if (deviations.Best is not { } best)
        {
            return null;
        }

        Move Rounded(int more, bool pricesUp, bool quantitiesUp) => new([.. deviations.Player.Choices.Zip(best.Move.Values, (choice, value) =>
        {
            int decimals = Math.Min(Dial.DecimalsOf(choice) + more, 15);
            bool isPlain = Math.Round(value, decimals) == value || value == choice.Low || value == choice.High;
            var towards = (Dial.IsPrice(choice.Axis.Lever) ? pricesUp : quantitiesUp) ? MidpointRounding.ToPositiveInfinity : MidpointRounding.ToNegativeInfinity;
            return isPlain ? value : Math.Clamp(Math.Round(value, decimals, towards), choice.Low, choice.High) + 0.0;
        })]);

        Move[][] byDecimals = [.. Enumerable.Range(0, 4).Select(more => (Move[])[Rounded(more, false, true), Rounded(more, false, false), Rounded(more, true, true), Rounded(more, true, false)])];
        await deviations.TryAsync(byDecimals.SelectMany(moves => moves));
        return byDecimals.Select(moves => deviations.BestOf(moves.Select(move => deviations[move])))
            .FirstOrDefault(plain => plain?.Gain.Mean >= best.Gain.Mean - allowance(best) - deviations.Rounding) ?? best;
    }

    /// <summary>A grid and the breakpoints, then ever closer looks. Profit jumps at merit-order steps, so the first of those follow several peaks.</summary>
    private async Task SearchAsync(Move truth, Move here, bool isThorough)
    {
        Move[] corners = isThorough && _dials.Length is 2 or 3 ? [.. _grid.Crossed(truth, dial => [dial.Low, dial.High])] : [];

        // On a network breakpoints are guesses and each takes many linear programs, so the grid goes first and says where to look.
        if (_dials is [var only] && !IsOneNode && _deviations.MoveCost > WorthPruning)
        {
            await TryAsync(_grid.Coarse(truth, here));
            _prospects = new(only, [.. only.Along(_grid.Steps).Select(value => _deviations[only.Turn(truth, value)])], _deviations.Rounding);
        }

        await SweepAsync([truth, here, .. corners], _grid.Coarse(truth, here));
        if (corners.Length > 0 && _deviations.Rivals.Length <= FewPlays)
        {
            await CrossAsync(truth, corners);
        }

        await ClimbAsync(isThorough ? 2 * PeaksFollowed : 1);
        int peaks = PeaksFollowed;
        for (double reach = _grid.Spacing; reach > _grid.FinestReach; reach /= ActionGrid.Zoom, peaks = Math.Max(peaks - 1, 1))
        {
            // With several levers the peak may lie along a ridge, beyond the first look.
            for (int walk = 0; walk < (_dials.Length > 1 ? MostWalks : 1); walk++)
            {
                var before = Best;
                await TryAsync(Hopeful(Peaks(walk == 0 ? peaks : 1, reach)).SelectMany(peak => _grid.Around(peak, reach).Concat(walk == 0 ? BreakpointsNear(peak, reach) : [])));
                if (Best == before)
                {
                    break;
                }
            }
        }

        await ClimbAsync(1);
        for (int look = 0; isThorough && look < HiddenPeaks.MostLooks && Best is { } best; look++)
        {
            Move[] suspects = [.. _dials.SelectMany(dial => HiddenPeaks.Suspects(dial, best, Seen, _deviations.Rounding))];
            if (suspects.Length == 0)
            {
                break;
            }

            await TryAsync(suspects);
        }
    }

    /// <summary>With several levers, sweeps the lines through the best peaks until that finds nothing better.</summary>
    private async Task ClimbAsync(int peaks)
    {
        for (int walk = 0; _dials.Length > 1 && walk < MostWalks; walk++, peaks = (peaks + 1) / 2)
        {
            var before = Best;
            await SweepAsync(Peaks(peaks, _grid.Spacing / 2));
            if (Best == before && peaks == 1)
            {
                break;
            }
        }
    }

    /// <summary>Tries the breakpoints of the lines through some moves.</summary>
    private async Task SweepAsync(IEnumerable<Move> through, IEnumerable<Move>? also = null)
    {
        MoveLine[] lines = [.. through.SelectMany(_grid.LinesThrough).Where(line => _swept.Add((line.Dials[0], line.Dials.Length, line.Start)))];
        IEnumerable<Move> candidates = _deviations.Rivals.Length > FewPlays
            ? await LineSketch.PeaksAsync(_deviations, lines, PeaksOfASketch * (_dials.Length == 1 ? 2 : 1))
            : lines.SelectMany(line => SidesOn(line, _breakpoints, line.Low, line.High).Select(line.At));
        await TryAsync([.. also ?? [], .. candidates]);
    }

    /// <summary>Every combination of the levers' breakpoints, where those are few.</summary>
    private Task CrossAsync(Move truth, Move[] corners)
    {
        var values = _dials.ToDictionary(dial => dial, dial => (double[])[
            .. corners.SelectMany(corner => SidesOn(new(corner, dial), _breakpoints, dial.Low, dial.High)).Append(dial.Low).Append(dial.High).Distinct()]);
        return TryAsync(values.Values.Aggregate(1.0, (count, own) => count * own.Length) <= _breakpoints ? _grid.Crossed(truth, dial => values[dial]) : []);
    }

    /// <summary>Those that a sweep had to leave out, in a long run.</summary>
    private IEnumerable<Move> BreakpointsNear(Move peak, double reach) => _deviations.Rivals.Length > FewPlays || _deviations.Game.Periods.Count == 1 || _deviations.Game.Written.IsSteady ? [] :
        from dial in _dials
        let line = new MoveLine(peak, dial)
        from place in SidesOn(line, _breakpoints / 8, dial.Read(peak) - reach * dial.Choice.Width, dial.Read(peak) + reach * dial.Choice.Width)
        select line.At(place);

    private IEnumerable<double> SidesOn(MoveLine line, int most, double from, double to) =>
        _deviations.Rivals.SelectMany(play => Breakpoints.Sides(_deviations.Game, _deviations.Seat, play.Moves, line, most, from, to, isSparing: _prospects is not null));

    /// <summary>The best move, and the best ones that do not lie on a better one's slope.</summary>
    private Move[] Peaks(int count, double reach)
    {
        Attempt[] feasible = [.. Seen.Where(attempt => attempt.Infeasible is null).OrderByDescending(attempt => attempt.Gain.Mean)];
        bool IsPeak(Attempt attempt) => feasible.TakeWhile(other => other.Gain.Mean >= attempt.Gain.Mean - _deviations.Rounding)
            .All(other => ReferenceEquals(other, attempt) || Distance(other.Move, attempt.Move) > 1.5 * reach);
        return Best is not { } best ? [] : [.. feasible.Where(attempt => attempt != best && IsPeak(attempt)).Prepend(best).Take(count).Select(attempt => attempt.Move)];
    }

    private double Distance(Move a, Move b)
    {
        double distance = 0;
        foreach (var dial in _dials)
        {
            distance += Math.Abs(dial.Read(a) - dial.Read(b)) / dial.Choice.Width;
        }

        return distance;
    }

    private IEnumerable<Move> Hopeful(IEnumerable<Move> moves) =>
        _prospects is { } prospects && Best is { } best ? moves.Where(move => prospects.CouldReach(move, best.Gain.Mean)) : moves;

    private async Task TryAsync(IEnumerable<Move> moves)
    {
        Move[] all = [.. Hopeful(moves)];
        await _deviations.TryAsync(all);
        Array.ForEach(all, move => _seen.TryAdd(move, true));
    }
}
