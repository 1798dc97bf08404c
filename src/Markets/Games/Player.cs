using Windfall.Markets.Bids;
using Windfall.Markets.Execution;
using Windfall.Markets.Studies;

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
            .Select(entry => new Player(entry.Index, entry.Item.Id, RangesOf(prepared, entry.Index),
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

    /// <summary>Its ranges in the game, or else ones that suit a farm under this design.</summary>
    public static IReadOnlyList<LeverRange> RangesOf(PreparedCase prepared, int participant)
    {
        if (prepared.Source.Game.TryGetValue(prepared.Participants[participant].Id, out var given))
        {
            return [.. given.OrderBy(range => range.Lever)];
        }

        Bid[] bids = [.. Enumerable.Range(0, prepared.IsSteady ? 1 : prepared.Hours).Select(hour => prepared.TrueBid(participant, hour))];
        double reach = bids.Max(bid => Math.Max(2 * Math.Max(bid.RangeDown, bid.RangeUp), bid.Quantity / 4));
        double Room(Func<Bid, double> room) => Math.Ceiling(Math.Min(reach, bids.Max(room)));

        // A design that schedules wind up to its capacity feels only what is withheld from that.
        var withhold = prepared.Design.UsesOutcomes
            ? new LeverRange(Lever.Withhold, 0, Math.Ceiling(bids.Max(bid => Math.Min(bid.Capacity, bid.Capacity - bid.Quantity + reach))))
            : new LeverRange(Lever.Withhold, -Room(bid => bid.Capacity - bid.Quantity), Room(bid => bid.Quantity));
        return prepared.Design.ReadsRanges ? [new(Lever.ShrinkDown, -Room(bid => bid.Quantity - bid.RangeDown), Room(bid => bid.RangeDown)), withhold] : [withhold];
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
