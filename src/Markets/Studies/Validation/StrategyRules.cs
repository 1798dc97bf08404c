namespace Windfall.Markets.Studies.Validation;

/// <summary>The rules of the <c>strategies</c> and <c>game</c> sections.</summary>
internal static class StrategyRules
{
    /// <param name="fixedSomewhere">Ids that are <c>fixed</c> at some point of the sweep, whose levers may lie idle at the others.</param>
    public static void Check(MarketCase market, IKnownNames names, IReadOnlySet<string> fixedSomewhere, Findings found)
    {
        if (market.Strategies.Count + market.Game.Count == 0)
        {
            return;
        }

        var participants = market.ById();
        foreach (var (path, participant, strategy) in Known("strategies", market.Strategies, participants, found))
        {
            if (!names.StrategyKinds.Contains(strategy.Kind))
            {
                found.Add(path["kind"], $"unknown strategy {Suggestion.Quote(strategy.Kind)}; {Suggestion.Hint(strategy.Kind, names.StrategyKinds)}");
                continue;
            }

            bool usesLevers = fixedSomewhere.Contains(participant.Id) || names.IsAddedStrategy(strategy.Kind);
            CheckStrategy(path, participant, strategy, usesLevers, found);
            found.Require(
                strategy.Kind != StrategySettings.Learn || participant is WindFarm || market.Game.ContainsKey(participant.Id),
                path["kind"],
                "learn picks levers from ranges: give this participant some under game");
        }

        foreach (var (path, participant, ranges) in Known("game", market.Game, participants, found))
        {
            CheckPlayer(path, participant, ranges, found);
        }
    }

    private static IEnumerable<(KeyPath, Participant, T)> Known<T>(
        string section, IReadOnlyDictionary<string, T> entries, Dictionary<string, Participant> participants, Findings found)
    {
        foreach (var (id, entry) in entries.TakeWhile(_ => !found.IsFull))
        {
            if (participants.TryGetValue(id, out var participant))
            {
                yield return (KeyPath.Root[section][id], participant, entry);
            }
            else
            {
                found.Add(KeyPath.Root[section][id], $"no participant has this id; {Suggestion.Hint(id, participants.Keys)}");
            }
        }
    }

    private static void CheckStrategy(KeyPath path, Participant participant, StrategySettings strategy, bool usesLevers, Findings found)
    {
        found.Require(strategy.Kind != StrategySettings.Anticipate || participant is WindFarm, path["kind"], "anticipate is for wind farms only");
        found.Number(path["foresight"], strategy.Foresight, Allowed.Share);
        foreach (var lever in Levers.All.Where(lever => strategy.Levers[lever] != 0))
        {
            var place = path[Levers.KeyOf(lever)];
            if (found.Require(usesLevers, place, $"would be ignored: levers go with kind: fixed, and this is {strategy.Kind}"))
            {
                CheckLever(place, participant, lever, strategy.Levers[lever], found);
            }
        }

        foreach (var (key, value) in strategy.Parameters)
        {
            found.Number(path[key], value, Allowed.Any);
        }
    }

    private static void CheckPlayer(KeyPath path, Participant player, IReadOnlyList<LeverRange> ranges, Findings found)
    {
        found.Require(ranges.Count > 0, path, "needs at least one lever with its range, such as markup: [0, 10]");
        found.Require(ranges.DistinctBy(range => range.Lever).Count() == ranges.Count, path, "names a lever twice");
        foreach (var range in ranges.Where(range => found.Require(Enum.IsDefined(range.Lever), path, "names an unknown lever")))
        {
            var place = path[Levers.KeyOf(range.Lever)];
            if (CheckLever(place, player, range.Lever, range.Low, found) && found.Number(place, range.High, Allowed.Any))
            {
                found.Require(range.Low <= range.High, place, "must be [low, high], but low is above high");
            }
        }
    }

    private static bool CheckLever(KeyPath path, Participant participant, Lever lever, double value, Findings found) =>
        found.Require(Levers.Describe(lever).For.Contains(participant.Kind), path, Levers.Describe(lever).Refusal)
        && found.Require(value >= 0 || lever != Lever.Withhold || participant is WindFarm or Demand, path, "must not be negative: it cannot offer more than its capacity")
        && found.Number(path, value, Allowed.Any);
}
