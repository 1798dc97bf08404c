namespace Windfall.Markets.Studies.Validation;

/// <summary>The rules of the <c>strategies</c> and <c>game</c> sections.</summary>
internal static class StrategyRules
{
    /// <param name="fixedSomewhere">Names that are <c>fixed</c> at some point of the sweep, whose levers may lie idle at the others.</param>
    public static void Check(MarketCase market, IKnownNames names, IReadOnlySet<string> fixedSomewhere, Findings found)
    {
        if (market.Strategies.Count + market.Game.Count == 0)
        {
            return;
        }

        var holders = market.ById().ToDictionary(entry => entry.Key, entry => new Holder(entry.Key, [entry.Value], IsOwner: false));
        foreach (var firm in market.Participants.Where(participant => participant.Owner is not null).GroupBy(participant => participant.Owner!))
        {
            var kind = Fleet.KindOf(firm);
            holders.TryAdd(firm.Key, new(firm.Key, [.. firm.Where(member => member.Kind == kind)], IsOwner: true));
        }

        foreach (var (path, holder, strategy) in Known("strategies", market.Strategies, holders, found))
        {
            if (!names.StrategyKinds.Contains(strategy.Kind))
            {
                found.Add(path["kind"], $"unknown strategy {Suggestion.Quote(strategy.Kind)}; {Suggestion.Hint(strategy.Kind, names.StrategyKinds)}");
            }
            else if (found.Require(
                !holder.IsOwner || strategy.Kind is StrategySettings.Truthful or StrategySettings.Fixed, path["kind"], "an owner is truthful or fixed: give this strategy to its members"))
            {
                CheckStrategy(path, holder, strategy, fixedSomewhere.Contains(holder.Name) || names.IsAddedStrategy(strategy.Kind), found);
                bool hasRanges = market.Game.GetValueOrDefault(holder.Name)?.All(range => !range.IsFree) ?? holder.Moved is [WindFarm];
                found.Require(
                    strategy.Kind != StrategySettings.Learn || hasRanges,
                    path["kind"],
                    "learn picks levers from ranges: give this participant some under game");
            }
        }

        foreach (var (path, holder, ranges) in Known("game", market.Game, holders, found))
        {
            CheckPlayer(path, holder, ranges, found);
        }
    }

    private static IEnumerable<(KeyPath, Holder, T)> Known<T>(string section, IReadOnlyDictionary<string, T> entries, Dictionary<string, Holder> holders, Findings found)
    {
        foreach (var (name, entry) in entries.TakeWhile(_ => !found.IsFull))
        {
            if (holders.TryGetValue(name, out var holder))
            {
                yield return (KeyPath.Root[section][name], holder, entry);
            }
            else
            {
                found.Add(KeyPath.Root[section][name], $"no participant has this id, and no owner this name; {Suggestion.Hint(name, holders.Keys)}");
            }
        }
    }

    private static void CheckStrategy(KeyPath path, Holder holder, StrategySettings strategy, bool usesLevers, Findings found)
    {
        found.Require(
            strategy.Kind != StrategySettings.Anticipate || holder.Moved is [Producer],
            path["kind"],
            "anticipate is for wind farms and conventional units only");
        found.Number(path["foresight"], strategy.Foresight, Allowed.Share);
        foreach (var lever in Levers.All)
        {
            var (place, values) = (path[Levers.KeyOf(lever)], strategy.LeversByPeriod?.GetValueOrDefault(lever) ?? strategy.Levers[lever]);
            if ((!values.IsConstant || values[0] != 0)
                && found.Require(usesLevers, place, $"would be ignored: levers go with kind: fixed, and this is {strategy.Kind}")
                && CheckLever(place, holder, lever, values.IsConstant ? values[0] : values.Values.ToArray().Where(double.IsFinite).DefaultIfEmpty().Min(), found))
            {
                CheckLength(place, values, found);
            }
        }

        foreach (var (step, values) in strategy.StepMarkups?.AsEnumerable() ?? [])
        {
            CheckStepMarkup(path[StrategySettings.KeyOfStep(step)], holder, step, values, usesLevers, found);
        }

        foreach (var (key, value) in strategy.Parameters)
        {
            found.Number(path[key], value, Allowed.Any);
        }
    }

    private static void CheckStepMarkup(KeyPath path, Holder holder, int step, Hourly values, bool usesLevers, Findings found)
    {
        if (holder is not { IsOwner: false, Moved: [ConventionalUnit unit] })
        {
            found.Add(path, "is for conventional units only, as nobody else offers in steps");
            return;
        }

        int steps = Math.Max(unit.Steps?.Count ?? 1, 1);
        found.Require(step >= 1 && step <= steps, path,
            FormattableString.Invariant($"names no step: this unit has {steps}, counted from 1"));
        found.Require(usesLevers, path, "would be ignored: levers go with kind: fixed");
        CheckLength(path, values, found);
    }

    private static void CheckLength(KeyPath path, Hourly values, Findings found)
    {
        if (values.Values.Length != found.Window.Count || found.Window.Count == found.Window.Length)
        {
            found.Hourly(path, values, Allowed.Any);
            return;
        }

        found.Number(path, values.Values.ToArray().FirstOrDefault(value => !Allowed.Any.Contain(value)), Allowed.Any);
    }

    private static void CheckPlayer(KeyPath path, Holder player, IReadOnlyList<LeverRange> ranges, Findings found)
    {
        if (ranges.Any(range => range.IsFree))
        {
            found.Require(
                player.Moved is [ConventionalUnit, ..],
                path,
                "free is for conventional units and their owners, and this is neither: give it levers, such as {markup: [0, 10]}");
            found.Require(ranges.Count == 1, path, "is free, and so needs no ranges: give other levers to its members");
            return;
        }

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

    private static bool CheckLever(KeyPath path, Holder holder, Lever lever, double lowest, Findings found) =>
        found.Require(holder.Moved.Length > 0, path,
            "an owner's levers move its units, stores or farms, and this one has none: give the lever to a member")
        && found.Require(Levers.Describe(lever).For.Contains(holder.Moved[0].Kind), path, Levers.Describe(lever).Refusal + (holder.IsOwner ? ": give it to a member" : ""))
        && found.Require(
            lever != Lever.StartMarkup || Array.Exists(holder.Moved, unit => unit is ConventionalUnit { IsCommitted: true }), path,
            "is for committed units only: those with min_output, no_load_cost, start_cost, min_up or min_down")
        && found.Require(lowest >= 0 || lever != Lever.Withhold || holder.Moved[0] is WindFarm or Demand, path,
            "must not be negative: it cannot offer more than its capacity")
        && found.Require(lowest >= 0 || lever != Lever.RedispatchMarkup, path,
            "must not be negative: it would be moved up and down at once, at a loss")
        && found.Number(path, lowest, Allowed.Any);

    /// <summary>A participant or an owner.</summary>
    /// <param name="Moved">Whose bids its levers move.</param>
    private sealed record Holder(string Name, Participant[] Moved, bool IsOwner);
}
