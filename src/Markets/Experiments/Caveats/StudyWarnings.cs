namespace Windfall.Markets.Experiments.Caveats;

/// <summary>Finds settings that are valid but do less than they seem to.</summary>
internal static class StudyWarnings
{
    /// <param name="sweep">All the study's points. What does nothing at one of them may be the baseline for the others.</param>
    public static IEnumerable<string> Of(PreparedCase prepared, IReadOnlyList<PreparedCase> sweep) =>
    [
        .. IdsAlike(prepared),
        .. OfNetwork(prepared),
        .. ZoneWarnings.Of(prepared, sweep),
        .. RealTimeWarnings.Of(prepared, sweep),
        .. OfSettlement(prepared, sweep),
        .. OfStrategies(prepared, sweep),
        .. OfWeather(prepared),
    ];

    private static IEnumerable<string> IdsAlike(PreparedCase point) =>
        point.Participants.GroupBy(participant => participant.Id, participant => participant.Id, StringComparer.OrdinalIgnoreCase).Where(ids => ids.Count() > 1)
            .Select(ids => $"The ids {string.Join(" and ", ids)} differ only in letter case, so DuckDB and other tools will confuse their columns. Rename one.");

    private static IEnumerable<string> OfNetwork(PreparedCase prepared)
    {
        var grid = prepared.NetworkAt(0);
        string[] lone = [.. grid.Buses.Except(grid.Branches.SelectMany(branch => (string[])[grid.Buses[branch.From], grid.Buses[branch.To]]))];
        if (grid.Branches.Count > 0 && lone.Length > 0)
        {
            yield return $"No line reaches bus {Few(lone)}, so whoever is there trades on an island. Check the spelling if that is not meant.";
        }
    }

    private static IEnumerable<string> OfSettlement(PreparedCase prepared, IReadOnlyList<PreparedCase> sweep)
    {
        bool buysReserve = PreparedStudy.CanBuyReserve(prepared.Source, prepared.Design);
        if (prepared.Rule == SettlementRule.Linear && buysReserve)
        {
            yield return "Linear settlement never activates reserve, so reserve looks like pure cost. Set settlement.rule: activation to see what it is worth.";
        }

        // Where the user chose this rule to compare points with and without reserve, the shedding is the finding.
        bool IsCompared() => prepared.Source.Settlement.Rule is not null && sweep.Any(other => PreparedStudy.CanBuyReserve(other.Source, other.Design));
        if (prepared.Rule == SettlementRule.Activation && !buysReserve && !prepared.Source.Settlement.FreeBids && !IsCompared())
        {
            yield return $"The {prepared.Design.Name} design buys no reserve here and settlement.free_bids is off, so every shortfall is met by shedding load.";
        }
    }

    private static IEnumerable<string> OfStrategies(PreparedCase prepared, IReadOnlyList<PreparedCase> sweep)
    {
        static bool Anticipates(PreparedCase point) => point.Design.IsLightRobust
            && point.Source.Wind.Any(farm => point.Source.Strategies.GetValueOrDefault(farm.Id)?.Kind == StrategySettings.Anticipate);
        static bool GivesUpNothing(PreparedCase point) => (point.Source.Market.Rho ?? point.Source.Market.Robustness ?? 0) == 0;

        string design = prepared.Design.Name;
        var strategies = prepared.Source.Strategies.Values;
        if (Anticipates(prepared) && GivesUpNothing(prepared) && sweep.Where(Anticipates).All(GivesUpNothing))
        {
            yield return $"At rho 0 the {design} design gives up nothing to rely less on wind, so an anticipating farm's shrink_down can do nothing to its schedule.";
        }

        bool builtIn = Extensions.None.FindDesign(design) is not null;
        if (builtIn && !prepared.Design.ReadsRanges && strategies.Any(strategy => strategy.Levers[Lever.ShrinkDown] != 0 || strategy.Levers[Lever.ShrinkUp] != 0))
        {
            yield return $"The {design} design ignores declared ranges, so shrink_down and shrink_up do nothing under it.";
        }
    }

    private static IEnumerable<string> OfWeather(PreparedCase prepared)
    {
        var weather = prepared.Weather;
        string distribution = weather.Distribution.ToString().ToLowerInvariant();
        string[] ignored = [.. prepared.Participants.Where((participant, index) => !weather.FollowsOwnKeys(index) && HasIgnoredKeys(participant, weather.Joint!.Covers(index)))
            .Select(participant => participant.Id)];
        if (ignored.Length > 0)
        {
            yield return $"The {distribution} distribution does not use the bias or error_sd of {Few(ignored)}.";
        }

        string[] moved = [.. prepared.Participants.Where((_, index) => weather.IsFarm(index) && weather.FollowsOwnKeys(index) && IsMovedByTheCut(prepared, index)).Select(farm => farm.Id)];
        if (moved.Length > 0)
        {
            yield return $"Output is cut at 0 and at capacity, which moves the mean output of {Few(moved)} by over a quarter of its error_sd in some hours: solar with a constant "
                + "error_sd produces at night, for instance. Give an error_sd that follows the forecast, or use the beta distribution. `windfall validate` shows the bias after the cut.";
        }

        string[] unused = [.. prepared.Participants
            .Where((participant, index) => weather.Joint is null && participant is WindFarm { Actual: not null } && !weather.Noisy.Contains(index))
            .Select(farm => farm.Id)];
        if (unused.Length > 0)
        {
            yield return $"The {distribution} distribution does not use the actual output of {Few(unused)}, which is then certain. Set uncertainty.distribution: history to use it.";
        }
    }

    private static bool IsMovedByTheCut(PreparedCase prepared, int farm) => Enumerable.Range(prepared.SeriesPeriod(0), prepared.Weather.IsSteady(farm) ? 1 : prepared.Periods)
        .Any(period => prepared.Weather.Spread(farm, period).Deviation is > 0 and var deviation && Math.Abs(prepared.Weather.Marginal(farm, period).MovedByCut) > deviation / 4);

    private static bool HasIgnoredKeys(Participant participant, bool covered) => participant switch
    {
        WindFarm farm => IsGiven(farm.Bias) || (!covered && farm.ErrorSd.IsEverPositive()),
        Demand demand => IsGiven(demand.Bias) || demand.ErrorSd.IsEverPositive(),
        _ => false,
    };

    private static bool IsGiven(Hourly figure) => !figure.IsConstant || figure[0] != 0;

    private static string Few(string[] ids) => string.Join(", ", ids.Take(3)) + (ids.Length > 3 ? " and others" : "");
}
