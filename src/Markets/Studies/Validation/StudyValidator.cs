using static System.FormattableString;

namespace Windfall.Markets.Studies.Validation;

/// <summary>A finding, and the first sweep point that has it.</summary>
/// <param name="Where">Names that point, or is empty if every point has the finding.</param>
internal sealed record PointFinding(Finding Finding, int Point, string Where);

/// <summary>Checks all that the simulation assumes of a study, wherever the study came from.</summary>
internal static class StudyValidator
{
    private const int MostFindings = 2_000;

    /// <summary>Every problem, each at the dotted path of its key.</summary>
    public static IReadOnlyList<StudyProblem> Check(Study study, IKnownNames names) =>
    [
        .. Find(study, names).Select(found => new StudyProblem(
            found.Finding.Path.ToString(),
            found.Finding.Cause + (found.Finding.Hour is { } hour ? Invariant($" (hour {hour + 1})") : "") + found.Where)),
    ];

    /// <summary>Every finding, once, however many sweep points share it.</summary>
    public static IReadOnlyList<PointFinding> Find(Study study, IKnownNames names)
    {
        if (CheckSize(study) is [_, ..] oversize)
        {
            return [.. oversize.Select(finding => new PointFinding(finding, 0, ""))];
        }

        HashSet<string> fixedSomewhere =
            [.. study.Points.SelectMany(point => point.Case.Strategies).Where(entry => entry.Value.Kind == StrategySettings.Fixed).Select(entry => entry.Key)];
        Dictionary<object[], IReadOnlyList<Finding>> fleets = new(EqualityComparer<object[]>.Create((a, b) => a!.SequenceEqual(b!), fleet => fleet[0].GetHashCode()));
        OrderedDictionary<Finding, (int First, int Count)> seen = [];
        var defaultRule = study.Points.Any(each => names.WantsReserve(each.Case)) ? SettlementRule.Activation : SettlementRule.Linear;
        int point = 0;
        long periods = 0;
        for (; point < study.Points.Count && seen.Count < MostFindings; point++)
        {
            var market = study.Points[point].Case;
            var found = new Findings(HourWindow.Of(market));
            periods += Math.Min(found.Window.Count, Limits.Hours);
            if (periods > Limits.PeriodsInSweep)
            {
                string cause = Invariant($"has more than the limit of {Limits.PeriodsInSweep:N0} periods over all its points: sweep fewer at a time");
                return [new(new(KeyPath.Root["sweep"], cause), 0, "")];
            }

            names.CheckDesign(market, found);
            CaseRules.CheckTheRest(market, found);
            CaseRules.CheckSettlement(market, defaultRule, found);
            UncertaintyRules.Check(market, found);
            StrategyRules.Check(market, names, fixedSomewhere, found);
            foreach (var finding in CheckFleet(market, found.Window, fleets).Concat(found.All).Distinct())
            {
                seen[finding] = seen.TryGetValue(finding, out var earlier) ? (earlier.First, earlier.Count + 1) : (point, 1);
            }
        }

        return [.. seen.Select(entry => new PointFinding(entry.Key, entry.Value.First, entry.Value.Count == point ? "" : Describe(study.Points[entry.Value.First])))];
    }

    /// <summary>Most sweeps leave the participants alone, and their series are the bulk of a study: check them once.</summary>
    private static IReadOnlyList<Finding> CheckFleet(MarketCase market, HourWindow window, Dictionary<object[], IReadOnlyList<Finding>> fleets)
    {
        object[] fleet = [.. MarketCase.ParticipantTables.Select(market.RowsOf), window];
        if (!fleets.TryGetValue(fleet, out var findings))
        {
            var found = new Findings(window);
            CaseRules.CheckParticipants(market, found);
            fleets[fleet] = findings = found.All;
        }

        return findings;
    }

    private static IReadOnlyList<Finding> CheckSize(Study study)
    {
        var found = new Findings(default);
        if (found.Require(study.Points.Count > 0, KeyPath.Root["sweep"], "the study has no points")
            && found.Count(KeyPath.Root["sweep"], study.Points.Count, Limits.SweepPoints, "points")
            && found.Require(!study.Points.Any(HasNull), KeyPath.Root["sweep"], "a list or dictionary of the study holds a null"))
        {
            var cases = study.Points.Select(point => point.Case).ToList();
            found.Require(!string.IsNullOrWhiteSpace(study.Name), KeyPath.Root["name"], "must not be empty");
            found.Count(KeyPath.Root["conventional"], cases.Max(Participants), Limits.Participants, "participants together with wind and demand");
            found.Count(KeyPath.Root["lines"], cases.Max(market => market.Lines.Count), Limits.Lines, "lines");
            found.Count(KeyPath.Root["links"], cases.Max(market => market.Links.Count), Limits.Lines, "links");
            found.Count(KeyPath.Root["borders"], cases.Max(market => market.Borders.Count), Limits.Lines, "borders");
            found.Count(KeyPath.Root["sweep"], int.CreateSaturating(cases.Sum(market => (long)Participants(market) + market.Lines.Count)), Limits.RowsInSweep, "participants and lines over all its points");
        }

        return found.All;
    }

    private static int Participants(MarketCase market) => MarketCase.ParticipantTables.Sum(table => market.RowsOf(table).Count);

    /// <summary>JSON deserialisation enforces nullability on properties, but not on the items of collections.</summary>
    private static bool HasNull(StudyPoint? point)
    {
        bool found = point?.Case?.Uncertainty.CorrelationMatrix?.Contains(null) == true;
        StudyKey.Visit(point?.Case, value => found |= value is null);
        return found;
    }

    private static string Describe(StudyPoint point) =>
        $" (at the sweep point {string.Join(", ", point.Set.Select(value => $"{value.Key}={value.Value}"))})";
}
