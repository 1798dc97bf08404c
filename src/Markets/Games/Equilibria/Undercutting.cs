using Windfall.Markets.Games.Searching;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Rivals that pass each other by a cent would take thousands of rounds. This finds where that stops paying, and goes there at once.</summary>
internal sealed class Undercutting
{
    /// <summary>A step of undercutting is at most this share of its lever's range.</summary>
    private const double Small = 0.01;

    /// <summary>A lever that ends within this share of its range from the truth is put there, since a war at cost has no last step.</summary>
    private const double AtCost = 0.001;

    private const int Samples = 16;
    private const int Zooms = 4;

    private readonly Game _game;
    private readonly Move[] _from;

    /// <summary>By seat, then choice: its last step, or zero if it is not drifting.</summary>
    private readonly double[][] _steps;
    private readonly int[] _movers;
    private readonly double _longest;

    private Undercutting(Game game, Move[] from, double[][] steps, int[] order)
    {
        (_game, _from, _steps) = (game, from, steps);
        _movers = Array.FindAll(order, seat => Array.Exists(steps[seat], step => step != 0));
        _longest = steps.SelectMany(own => own).Max(Math.Abs);
    }

    /// <returns>The last profile of the path, or where its drift would end.</returns>
    public static async Task<Move[]> SkipAsync(Game game, Move[][] path, int[] order)
    {
        // Among three rivals, one may move only every other round.
        for (int rounds = 1; rounds <= 2 && path.Length > 2 * rounds; rounds++)
        {
            var (now, before, earlier) = (path[^1], path[^(1 + rounds)], path[^(1 + 2 * rounds)]);
            double[][] steps = [.. game.Players.Select((player, seat) => player.Choices.Select((choice, place) =>
            {
                double last = now[seat].Values[place] - before[seat].Values[place], previous = before[seat].Values[place] - earlier[seat].Values[place];
                bool isSteady = last * previous > 0 && Math.Max(Math.Abs(last), Math.Abs(previous)) <= Small * choice.Width && Math.Abs(last) >= 0.45 * Math.Abs(previous);
                return isSteady ? last : 0;
            }).ToArray())];
            if (new Undercutting(game, now, steps, order) is { _movers.Length: > 1 } drift)
            {
                return await drift.FindEndAsync();
            }
        }

        return path[^1];
    }

    private async Task<Move[]> FindEndAsync()
    {
        // How far the lever with the longest way could go before its range ends.
        double pays = 0, fails = _movers.SelectMany(seat => _game.Players[seat].Choices.Select((choice, place) =>
            _steps[seat][place] == 0 ? 0 : ((_steps[seat][place] > 0 ? choice.High : choice.Low) - _from[seat].Values[place]) / Direction(seat, place))).Max();
        for (int zoom = 0; zoom < Zooms && fails > 4 * _longest && fails - pays > _longest; zoom++)
        {
            double[] distances = [.. Enumerable.Range(1, Samples).Select(sample => pays + (fails - pays) * sample / Samples)];
            var answers = await _game.AskAsync([.. _movers.Select((seat, turn) => _game.Table(_game.Part(distances.SelectMany(distance => Options(distance, turn)), [], [_game.Players[seat].Profit])))]);
            bool Pays(int sample) => Array.TrueForAll(answers, answer =>
                answer.Mean(3 * sample + 1) > answer.Mean(3 * sample) + 1e-6 && !(answer.Mean(3 * sample + 2) > answer.Mean(3 * sample + 1)));
            int first = Enumerable.Range(0, Samples).FirstOrDefault(sample => !Pays(sample), Samples - 1);
            (pays, fails) = (first == 0 ? pays : distances[first - 1], distances[first]);
        }

        if (pays <= 4 * _longest)
        {
            return _from;
        }

        Move[] end = [.. Slid(fails).Select((move, seat) => Changed(seat, move, (choice, place, value) => Math.Abs(value) <= AtCost * choice.Width ? 0 : value))];
        return (await _game.AskAsync(_game.Table(_game.Part([end], [], [_game.Players[0].Profit]))))[0].Failure(0) is null ? end : _from;
    }

    /// <summary>What a mover can do when its turn comes so far along: stay, take its step, or give up and go to the other end of its range.</summary>
    private IEnumerable<Move[]> Options(double distance, int turn)
    {
        Move[] Stepped(Move[] profile, int seat) => profile.With(seat, Changed(seat, profile[seat], (_, place, value) => value + _steps[seat][place]));
        var (waiting, mover) = (_movers.Take(turn).Aggregate(Slid(distance), Stepped), _movers[turn]);
        return [waiting, Stepped(waiting, mover), waiting.With(mover, Changed(mover, waiting[mover], (choice, place, _) => _steps[mover][place] > 0 ? choice.Low : choice.High))];
    }

    private Move[] Slid(double distance) =>
        [.. _from.Select((move, seat) => Changed(seat, move, (_, place, value) => value + Math.Round(distance, 4) * Direction(seat, place)))];

    /// <summary>Prices all move alike, so that they keep their order.</summary>
    private double Direction(int seat, int place) => Dial.IsPrice(_game.Players[seat].Choices[place].Axis.Lever) ? Math.Sign(_steps[seat][place]) : _steps[seat][place] / _longest;

    /// <summary>Changes only the levers that drift.</summary>
    private Move Changed(int seat, Move move, Func<Choice, int, double, double> change) => new([.. _game.Players[seat].Choices.Select((choice, place) =>
        _steps[seat][place] == 0 ? move.Values[place] : Math.Clamp(Math.Round(change(choice, place, move.Values[place]), MoveLine.Decimals - 2), choice.Low, choice.High) + 0.0)]);
}
