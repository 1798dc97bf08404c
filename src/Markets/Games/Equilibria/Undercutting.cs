namespace Windfall.Markets.Games.Equilibria;

/// <summary>Rivals that pass each other by a cent would take thousands of rounds. This goes at once to where that stops paying.</summary>
internal sealed class Undercutting
{
    /// <summary>A step of undercutting is at most this share of its lever's range.</summary>
    private const double LongestStep = 0.01;

    /// <summary>Steps that shrink to less than this share of the last are converging by themselves.</summary>
    private const double LeastStepRatio = 0.45;

    /// <summary>A lever that ends within this share of its range from the truth is put there, since a war at cost has no last step.</summary>
    private const double AtCost = 0.001;

    private const int FewestStepsSkipped = 4;
    private const int Samples = 16;
    private const int Zooms = 4;

    private readonly IPayoffs _payoffs;
    private readonly Profile _from;

    /// <summary>By seat, then choice: its last step, or zero if it is not drifting.</summary>
    private readonly double[][] _steps;
    private readonly int[] _movers;
    private readonly double _longest;

    private Undercutting(IPayoffs payoffs, Profile from, double[][] steps, int[] order)
    {
        _payoffs = payoffs;
        _from = from;
        _steps = steps;
        _movers = Array.FindAll(order, seat => Array.Exists(steps[seat], step => step != 0));
        _longest = steps.SelectMany(own => own).Max(Math.Abs);
    }

    /// <returns>The last profile of the path, or where its drift would end.</returns>
    public static async Task<Profile> SkipAsync(IPayoffs payoffs, Profile[] path, int[] order)
    {
        // Among three rivals, one may move only every other round.
        for (int rounds = 1; rounds <= 2 && path.Length > 2 * rounds; rounds++)
        {
            var now = path[^1];
            var before = path[^(1 + rounds)];
            var earlier = path[^(1 + 2 * rounds)];
            double[][] steps = [.. payoffs.Players.Select((player, seat) => SteadySteps(player, earlier[seat], before[seat], now[seat]))];
            if (new Undercutting(payoffs, now, steps, order) is { _movers.Length: > 1 } drift)
            {
                return await drift.FindEndAsync();
            }
        }

        return path[^1];
    }

    private static double[] SteadySteps(Player player, Move earlier, Move before, Move now)
    {
        double[] steps = new double[player.Choices.Length];
        for (int place = 0; place < steps.Length; place++)
        {
            double last = now.Values[place] - before.Values[place];
            double previous = before.Values[place] - earlier.Values[place];
            bool areSmall = Math.Max(Math.Abs(last), Math.Abs(previous)) <= LongestStep * player.Choices[place].Width;
            bool goOn = last * previous > 0 && Math.Abs(last) >= LeastStepRatio * Math.Abs(previous);
            steps[place] = areSmall && goOn ? last : 0;
        }

        return steps;
    }

    private async Task<Profile> FindEndAsync()
    {
        double shortest = FewestStepsSkipped * _longest;
        double pays = 0;
        double fails = _movers.Max(Room);
        for (int zoom = 0; zoom < Zooms && fails > shortest && fails - pays > _longest; zoom++)
        {
            double[] distances = [.. Enumerable.Range(1, Samples).Select(sample => pays + (fails - pays) * sample / Samples)];
            bool[][] byTurn = await _payoffs.InStepAsync(_movers.Length, (own, turn) => StillPaysAsync(own, distances, turn));
            int paying = Enumerable.Range(0, Samples - 1).TakeWhile(sample => Array.TrueForAll(byTurn, own => own[sample])).Count();
            pays = paying == 0 ? pays : distances[paying - 1];
            fails = distances[paying];
        }

        if (pays <= shortest)
        {
            return _from;
        }

        var end = Changed(
            Slid(fails), _movers, (seat, place, value) => Math.Abs(value) <= AtCost * ChoiceOf(seat, place).Width ? 0 : value);
        var profit = (await _payoffs.ProfitsAsync([end], _movers[0]))[0][0];
        return profit.Failure is null ? end : _from;
    }

    /// <summary>
    /// By distance: whether a mover would rather take its step than stay, or give up and go to the other end of its range.
    /// </summary>
    private async Task<bool[]> StillPaysAsync(IPayoffs payoffs, double[] distances, int turn)
    {
        int mover = _movers[turn];
        Profile Stepped(Profile profile, int[] seats) => Changed(profile, seats, (seat, place, value) => value + _steps[seat][place]);
        Profile GivenUp(Profile profile) =>
            Changed(profile, [mover], (_, place, _) => _steps[mover][place] > 0 ? ChoiceOf(mover, place).Low : ChoiceOf(mover, place).High);

        var waiting = distances.Select(distance => Stepped(Slid(distance), _movers[..turn]));
        Profile[] options = [.. waiting.SelectMany(profile => (Profile[])[profile, Stepped(profile, [mover]), GivenUp(profile)])];
        var profits = (await payoffs.ProfitsAsync(options, mover))[0];
        return [.. profits.Chunk(3).Select(each => Pays(staying: each[0].Mean, stepping: each[1].Mean, givingUp: each[2].Mean))];
    }

    private static bool Pays(double staying, double stepping, double givingUp) =>
        stepping > staying + 1e-6 && (double.IsNaN(givingUp) || stepping >= givingUp);

    /// <summary>How far the lever with the longest way could go before its range ends.</summary>
    private double Room(int seat) => Enumerable.Range(0, _steps[seat].Length).Where(place => _steps[seat][place] != 0).Max(place =>
    {
        double end = _steps[seat][place] > 0 ? ChoiceOf(seat, place).High : ChoiceOf(seat, place).Low;
        return (end - _from[seat].Values[place]) / Direction(seat, place);
    });

    private Profile Slid(double distance) =>
        Changed(_from, _movers, (seat, place, value) => value + Math.Round(distance, 4) * Direction(seat, place));

    /// <summary>Prices all move alike, so that they keep their order.</summary>
    private double Direction(int seat, int place) =>
        ChoiceOf(seat, place).IsPrice ? Math.Sign(_steps[seat][place]) : _steps[seat][place] / _longest;

    private Choice ChoiceOf(int seat, int place) => _payoffs.Players[seat].Choices[place];

    /// <summary>Changes only the levers that drift.</summary>
    /// <param name="change">From a seat, the place of a choice and its value.</param>
    private Profile Changed(Profile profile, int[] seats, Func<int, int, double, double> change)
    {
        foreach (int seat in seats)
        {
            double[] values = [.. profile[seat].Values];
            foreach (int place in Enumerable.Range(0, values.Length).Where(place => _steps[seat][place] != 0))
            {
                values[place] = ChoiceOf(seat, place).Clamp(Math.Round(change(seat, place, values[place]), MoveLine.Decimals - 2));
            }

            profile = profile.With(seat, new(values));
        }

        return profile;
    }
}
