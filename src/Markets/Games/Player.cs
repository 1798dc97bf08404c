namespace Windfall.Markets.Games;

/// <summary>A participant that may hold some levers at any value within their ranges.</summary>
/// <param name="Index">Its place among the case's participants.</param>
/// <param name="Start">Its levers in the study. Those that are not in the game stay as they are.</param>
internal sealed record Player(int Index, string Id, IReadOnlyList<LeverRange> Ranges, Levers Start)
{
    /// <summary>The study's players, or without a <c>game</c> section every farm.</summary>
    public static Player[] All(Laboratory laboratory, PreparedCase prepared)
    {
        var (game, strategies) = (prepared.Source.Game, prepared.Source.Strategies);
        Player[] players = [.. prepared.Participants.Index()
            .Where(entry => game.Count > 0 ? game.ContainsKey(entry.Item.Id) : entry.Item is WindFarm)
            .Select(entry => new Player(entry.Index, entry.Item.Id, LeverRanges.Of(prepared, entry.Index),
                strategies.GetValueOrDefault(entry.Item.Id) is { Kind: StrategySettings.Fixed } strategy ? strategy.Levers : default))];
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

    /// <summary>The action within its ranges that is nearest to the given one.</summary>
    public Levers Within(Levers action) => Ranges.Aggregate(action, (levers, range) => levers.With(range.Lever, Math.Clamp(action[range.Lever], range.Low, range.High)));

    /// <summary>Its start, with the game's levers at zero.</summary>
    public Levers Truth => Ranges.Aggregate(Start, (levers, range) => levers.With(range.Lever, 0));

    /// <summary>In shares of each lever's range.</summary>
    public double Distance(Levers a, Levers b) =>
        Ranges.Where(range => range.High > range.Low).Sum(range => Math.Abs(a[range.Lever] - b[range.Lever]) / (range.High - range.Low));

    public IReadOnlyDictionary<string, double> Describe(Levers action) => Ranges.ToDictionary(range => Levers.KeyOf(range.Lever), range => action[range.Lever] + 0.0);
}
