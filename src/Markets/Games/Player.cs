namespace Windfall.Markets.Games;

/// <summary>One number of a player's action, and its range.</summary>
/// <param name="Key">Its name in results.</param>
internal sealed record Choice(Axis Axis, string Key, double Low, double High)
{
    public double Width => High - Low;
}

/// <summary>An owner, or a participant without one. It seeks the profit of all that it owns, and moves its own and its members' levers together.</summary>
internal sealed record Player(int Holder, string Id, Choice[] Choices)
{
    public Axis[] Axes => Array.ConvertAll(Choices, choice => choice.Axis);

    public int Profit => Metrics.IndexOf(Holder, ParticipantMetric.Profit);

    /// <summary>The move within its ranges that is nearest to the truth.</summary>
    public Move Truth => new(Array.ConvertAll(Choices, choice => Math.Clamp(0, choice.Low, choice.High)));

    /// <summary>The study's players, or without a <c>game</c> section every farm. An owner comes where its first member would.</summary>
    public static Player[] All(Laboratory laboratory, PreparedCase prepared)
    {
        var game = prepared.Source.Game;
        IEnumerable<Choice> ChoicesOf(int holder, int player) =>
            from range in game.TryGetValue(prepared.NameOf(holder), out var given) ? [.. given.OrderBy(range => range.Lever)]
                : game.Count == 0 && prepared.Participants.ElementAtOrDefault(holder) is WindFarm ? LeverRanges.Of(prepared, holder) : []
            select new Choice(new(holder, range.Lever), (holder == player ? "" : $"{prepared.NameOf(holder)}.") + Levers.KeyOf(range.Lever), range.Low, range.High);

        Player[] players = [.. Enumerable.Range(0, prepared.Participants.Count).Select(prepared.FirmOf).Distinct()
            .Select(player => new Player(player, prepared.NameOf(player), [.. prepared.MembersOf(player).Prepend(player).Distinct().SelectMany(holder => ChoicesOf(holder, player))]))
            .Where(player => player.Choices.Length > 0)];
        if (players.Length == 0)
        {
            throw new StudyException("game", "the study has no wind farm and no game section, so there is no player; add one such as game: {ID: {markup: [0, 20]}}");
        }

        if (game.Count == 0)
        {
            laboratory.Warnings.Add("The study has no game section, so every farm plays. It may withhold or overstate up to twice its widest true range (at least "
                + "a quarter of its forecast), and where the design reads ranges, declare a downward range from none to that much more than the truth.");
        }

        if (prepared.Weather.Distribution == Distribution.Replay)
        {
            laboratory.Warnings.Add("A replay has one scenario and no fresh ones, so these gains are those of hindsight, and have no error bars.");
        }

        return players;
    }

    public IEnumerable<HeldAction> Held(TrialSetup written, Move move) => new TableSide(Holder, Axes, [ActionKind.Chosen], [move.Values]).Held(written, 0);

    /// <summary>The same player, choosing each lever anew for each period.</summary>
    public Player ByPeriod(int periods) =>
        this with { Choices = [.. from choice in Choices from period in Enumerable.Range(0, periods) select choice with { Axis = choice.Axis with { Period = period } }] };

    /// <summary>The move within its ranges that is nearest to its levers in the study.</summary>
    public Move Start(TrialSetup written, int period) =>
        new(Array.ConvertAll(Choices, choice => Math.Clamp(written.FixedLevers(choice.Axis.Holder, choice.Axis.Period ?? period)[choice.Axis.Lever], choice.Low, choice.High)));

    /// <summary>In shares of each lever's range.</summary>
    public double Distance(Move a, Move b)
    {
        double distance = 0;
        for (int place = 0; place < Choices.Length; place++)
        {
            distance += Choices[place].Width > 0 ? Math.Abs(a.Values[place] - b.Values[place]) / Choices[place].Width : 0;
        }

        return distance;
    }

    /// <summary>The move of <see cref="ByPeriod"/> that plays these in turn.</summary>
    public Move Join(IReadOnlyList<Move> byPeriod) => new([.. Choices.SelectMany((_, place) => byPeriod.Select(move => move.Values[place]))]);

    public IReadOnlyDictionary<string, double> Describe(Move move) => Choices[0].Axis.Period is null
        ? Describe(move, 0)
        : new LeversByPeriod(Choices.Zip(move.Values).GroupBy(held => held.First.Key).ToDictionary(lever => lever.Key, IReadOnlyList<double> (lever) => [.. lever.Select(held => held.Second + 0.0)]));

    /// <summary>Its levers in one period.</summary>
    public IReadOnlyDictionary<string, double> Describe(Move move, int period) =>
        Choices.Zip(move.Values).Where(held => (held.First.Axis.Period ?? period) == period).ToDictionary(held => held.First.Key, held => held.Second + 0.0);
}
