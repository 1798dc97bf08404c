namespace Windfall.Markets.Games.Equilibria;

/// <summary>Finds play that nobody gains by leaving, and sets the system under it beside the truthful one.</summary>
internal static class Equilibrium
{
    /// <summary>Two mixtures are taken for the same equilibrium while profits differ by less than this many allowed regrets.</summary>
    private const double MixturesAlike = 5;

    public static Task<EquilibriumPoint[]> RunAsync(Laboratory laboratory) =>
        laboratory.SideBySideAsync(laboratory.Study.Cases.Count, AnalyseAsync);

    private static async Task<EquilibriumPoint> AnalyseAsync(Laboratory laboratory, int point)
    {
        var whole = Game.Of(laboratory.Study, point, StudyPlayers.Of(laboratory, point));
        var runner = TableRunner.Of(laboratory, point);
        var byStart = await laboratory.SideBySideAsync(whole.Settings.Starts, (own, start) => TryStartAsync(own, whole, start));
        FoundPlay[] all = [.. byStart.OfType<FoundPlay>()];
        var found = Array.Find(all, each => each.Kind != EquilibriumKind.None) ?? all.MinBy(each => each.Seats.Max(each.Excess))!;
        laboratory.Warnings.AddRange(found.Warnings());

        // Fresh scenarios again, since the actions were fitted to those of the search.
        var prepared = whole.Case;
        int? fewer = found.FreshScenarios < whole.Scenarios ? found.FreshScenarios : null;
        Trial[] trials =
        [
            whole.TrialOf(whole.Players.Select(player => new ChosenMove(player, Move.Truthful))),
            whole.TrialOf(found.Joined(found.Solutions.Select(solution => solution.Play.LikeliestPlay))),
        ];
        string label = TableRunner.Label(laboratory, point, MixedSystem.Step);
        var tallies = await laboratory.RunAsync(new(label, trials, prepared.FirstFreshScenario) { Scenarios = fewer });
        var mixed = found.IsPure ? null : await MixedSystem.MeasureAsync(runner, found);
        laboratory.Shedding.Add(tallies[0].Shedding(prepared));
        laboratory.Shedding.Add(mixed is null ? tallies[1].Shedding(prepared) : (prepared, mixed.Shedding, null));

        var (path, cycle) = found.Path();
        return prepared.WithHeader(new EquilibriumPoint
        {
            Kind = found.Kind,
            Converged = found.Converged,
            Rounds = found.Rounds,
            Tolerance = whole.Settings.Tolerance,
            MixedTolerance = whole.Settings.MixedTolerance,
            SearchScenarios = found.Games[0].Scenarios < whole.Scenarios ? found.Games[0].Scenarios : null,
            FreshScenarios = fewer,
            Players = found.Players(),
            Mixture = found.JointPlays(),
            Path = path,
            Cycle = cycle,
            System = mixed is null ? tallies[1].Statistics(prepared).System : await mixed.StatisticsAsync(runner),
            TruthfulSystem = tallies[0].Statistics(prepared).System,
            VersusTruthful = mixed?.VersusTruthful() ?? tallies[1].Differences(prepared),
            Others = await OthersAsync(runner, found, all),
        });
    }

    /// <returns>Null if a further start led to play that cannot be cleared.</returns>
    private static async Task<FoundPlay?> TryStartAsync(Laboratory laboratory, Game whole, int start)
    {
        var runner = TableRunner.Of(laboratory, whole.Written.Trial.Point);
        try
        {
            return await new StartSearch(whole, runner, laboratory.Declare, Start.Of(whole, start)).RunAsync();
        }
        catch (ClearingException) when (start > 0)
        {
            return null;
        }
    }

    private static async Task<List<OtherEquilibrium>> OthersAsync(TableRunner runner, FoundPlay first, FoundPlay[] all)
    {
        List<FoundPlay> known = [first];
        List<OtherEquilibrium> others = [];
        foreach (var other in all)
        {
            if (other.Kind == EquilibriumKind.None || known.Exists(seen => AreAlike(seen, other)))
            {
                continue;
            }

            var system = await MixedSystem.MeasureAsync(runner, other);
            known.Add(other);
            others.Add(new(other.Kind, system.Level(SystemMetric.Welfare), system.Level(SystemMetric.ConsumerCost), other.Players(), other.JointPlays()));
        }

        return others;
    }

    private static bool AreAlike(FoundPlay one, FoundPlay other)
    {
        double regrets = one.IsPure && other.IsPure ? 1 : MixturesAlike;
        double Apart(int seat) => Math.Abs(one.Confirmed[seat].Profit.Mean - other.Confirmed[seat].Profit.Mean);
        return one.Seats.All(seat => Apart(seat) <= regrets * Math.Max(one.Allowed(seat), other.Allowed(seat)));
    }
}
