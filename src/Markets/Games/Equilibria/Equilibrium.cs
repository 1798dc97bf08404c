namespace Windfall.Markets.Games.Equilibria;

/// <summary>Finds play that nobody gains by leaving, and sets the system under it beside the truthful one.</summary>
internal static class Equilibrium
{
    /// <summary>Two mixtures are taken for the same equilibrium while profits differ by less than this many allowed regrets.</summary>
    private const double MixturesAlike = 5;

    /// <summary>The estimated microseconds of an effort of 1: three minutes of two cores.</summary>
    private const double UsualWork = 360e6;

    public static double WorkAllowed(SimulationSettings settings) => UsualWork * settings.Effort;

    public static Task<EquilibriumPoint[]> RunAsync(Laboratory laboratory, ProgressBoard board) =>
        laboratory.SideBySideAsync(laboratory.Study.Cases.Count, async (own, point) =>
        {
            var work = new WorkMeter(WorkAllowed(own.Study.Cases[point].Source.Simulation));
            board.Begin(point, work);
            var found = await AnalyseAsync(own, board, point, work);
            board.End(point);
            return found;
        });

    private static async Task<EquilibriumPoint> AnalyseAsync(Laboratory laboratory, ProgressBoard board, int point, WorkMeter work)
    {
        var prepared = laboratory.Study.Cases[point];
        var whole = Game.Of(laboratory.Study, point, StudyPlayers.BySize(prepared, StudyPlayers.Of(laboratory, point)));
        var runner = TableRunner.Of(laboratory, point);
        var starts = await AllStarts.SearchAsync(laboratory, board, whole, work);
        var found = starts.Shown;
        laboratory.Warnings.AddRange(found.Warnings());
        laboratory.Warnings.AddRange(found.WarningsOfFreeOffers());

        // Fresh scenarios again, since the actions were fitted to those of the search.
        int? fewer = found.FreshScenarios < whole.Scenarios ? found.FreshScenarios : null;
        var likeliest = found.Joined(found.Solutions.Select(solution => solution.Play.LikeliestPlay));
        Trial[] trials = [whole.TrialOf(whole.Players.Select(player => new ChosenMove(player, Move.Truthful))), whole.TrialOf(likeliest)];
        string label = TableRunner.Label(laboratory, point, MixedSystem.Step);
        var tallies = await laboratory.RunAsync(new(label, trials, prepared.FirstFreshScenario) { Scenarios = fewer });
        var mixed = found.IsPure ? null : await MixedSystem.MeasureAsync(runner, found, explains: true);
        var change = new RowChange(prepared, mixed?.Means ?? await BreakDownAsync(runner, whole, likeliest, found.FreshScenarios));
        laboratory.Shedding.Add(tallies[0].Shedding(prepared));
        laboratory.Shedding.Add(mixed is null ? tallies[1].Shedding(prepared) : (prepared, mixed.Shedding, null));

        var system = mixed is null ? tallies[1].Statistics(prepared).System : await mixed.StatisticsAsync(runner);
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
            Players = found.Players(await LeversAtLimitAsync(runner, found), change),
            Mixture = found.JointPlays(),
            Path = path,
            Cycle = cycle,
            System = system,
            TruthfulSystem = tallies[0].Statistics(prepared).System,
            VersusTruthful = mixed?.VersusTruthful() ?? tallies[1].Differences(prepared),
            Others = await OthersAsync(runner, found, starts.Equilibria),
            Span = await Spans.MeasureAsync(runner, starts, system),
            Prices = change.Prices(),
            Binding = change.Binding(),
            Starts = starts.Tried,
            EffortUsed = Math.Round(work.Spent / work.Limit, 4),
        });
    }

    /// <summary>Truthful bids and pure play, each as the run that measured it played it.</summary>
    private static async Task<PlayedTable> BreakDownAsync(TableRunner runner, Game whole, ChosenMove[] moves, int scenarios)
    {
        var joined = whole with { Players = Array.ConvertAll(moves, chosen => chosen.Player) };
        Profile[] rows = [joined.All(Move.Truthful), new(moves.Select(chosen => chosen.Move))];
        var part = joined.Part(rows, (int)SystemMetric.Welfare) with { IsPlayedAsRun = true, BrokenDown = whole.Members };
        return (await runner.PlayAsync(MixedSystem.Step, joined.FreshTable([part], scenarios, TableDetail.Means))).Require(0).Require(1);
    }

    /// <returns>By seat.</returns>
    private static Task<string[][]> LeversAtLimitAsync(TableRunner runner, FoundPlay found)
    {
        static IEnumerable<Move> Played(ChosenResponse response) =>
            response.Search.Play.MovesOf(response.Search.Seat).Select(move => move.Item);

        return runner.InStepAsync(
            found.Confirmed.Length, (own, seat) => RangeEnds.FindAsync(own, found.Confirmed[seat].Responses, Played, found.FreshScenarios));
    }

    private static async Task<List<OtherEquilibrium>> OthersAsync(TableRunner runner, FoundPlay first, FoundPlay[] all)
    {
        List<FoundPlay> known = [first];
        List<OtherEquilibrium> others = [];
        foreach (var other in all)
        {
            if (known.Exists(seen => AreAlike(seen, other)))
            {
                continue;
            }

            var system = await MixedSystem.MeasureAsync(runner, other);
            known.Add(other);
            var welfare = system.Level(SystemMetric.Welfare);
            others.Add(new(other.Kind, welfare, system.Level(SystemMetric.ConsumerCost), other.Players(), other.JointPlays())
            {
                LoadShed = system.Level(SystemMetric.LoadShed),
            });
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
