using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Finds play that nobody gains by leaving, and sets the system under it beside the truthful one.</summary>
internal static class Equilibrium
{
    /// <summary>Two mixtures are taken for the same equilibrium while profits differ by less than this many allowed regrets.</summary>
    private const double MixturesAlike = 5;

    public static Task<EquilibriumPoint[]> RunAsync(Laboratory laboratory) => laboratory.SideBySideAsync(laboratory.Study.Cases.Count, AnalyseAsync);

    private static async Task<EquilibriumPoint> AnalyseAsync(Laboratory laboratory, int point)
    {
        var prepared = laboratory.Study.Cases[point];
        var (settings, players) = (prepared.Source.Simulation, Player.All(laboratory, prepared));
        var whole = Game.Of(laboratory, point, players) with { Step = "comparing with truthful bids" };
        var byStart = await laboratory.SideBySideAsync(settings.Starts, (own, start) => Attained.TryFindAsync(Game.Of(own, point, players), start));
        Attained[] all = [.. byStart.OfType<Attained>()];
        var found = Array.Find(all, each => each.Kind != EquilibriumKind.None) ?? all.MinBy(each => each.Seats.Max(seat => each.Regrets[seat].Gain.Mean / each.Allowed(seat)))!;
        laboratory.Warnings.AddRange(Warnings(found));

        // Fresh scenarios again, since the actions were fitted to those of the search.
        int? fewer = found.FreshScenarios < whole.Scenarios ? found.FreshScenarios : null;
        var honest = whole.Part([whole.All(Move.Truthful)], [], []);
        var truthful = honest.TrialOf(whole.Written, honest.ActionsOf(0, 0));
        Trial played = truthful with { Actions = [.. found.Joined(game => found.Solutions[game].Verdict.Plays.MaxBy(play => play.Probability)!.Moves).SelectMany(seat => seat.Player.Held(whole.Written, seat.Move))] };
        var tallies = await laboratory.RunAsync(new(Bench.Label(laboratory, point, whole.Step), [truthful, played], prepared.FirstFreshScenario) { Scenarios = fewer });
        var means = found.IsPure ? null : await MixedSystem.MeansAsync(whole, found);
        laboratory.Shedding.Add(tallies[0].Shedding(prepared));
        laboratory.Shedding.Add(means is null ? tallies[1].Shedding(prepared) : (prepared, means.Spread(1, (int)SystemMetric.LoadShed), null));

        int rounds = found.Turns.Max(turns => turns.Rounds);
        var path = Enumerable.Range(0, rounds + 1).Select(round => found.Joined(game => found.Turns[game].After(round))).ToList();
        int repeats = found.Converged || Array.Exists(found.Turns, turns => turns.Repeats < 0) ? -1
            : path.FindIndex(0, rounds, earlier => earlier.Select(seat => seat.Move).SequenceEqual(path[^1].Select(seat => seat.Move)));
        ActionProfile[] profiles = [.. path.Select((seats, round) => new ActionProfile(round, seats.ToDictionary(seat => seat.Player.Id, seat => seat.Player.Describe(seat.Move))))];
        return new()
        {
            Set = prepared.Point.Set,
            Design = prepared.Design.Name,
            Scenarios = prepared.Scenarios,
            Hours = prepared.Hours,
            Period = prepared.Period,
            Seed = settings.Seed,
            Settlement = prepared.RuleName(),
            Kind = found.Kind,
            Converged = found.Converged,
            Rounds = rounds,
            Tolerance = settings.Tolerance,
            MixedTolerance = settings.MixedTolerance,
            SearchScenarios = found.Games[0].Scenarios < whole.Scenarios ? found.Games[0].Scenarios : null,
            FreshScenarios = fewer,
            Players = PlayersOf(found),
            Mixture = MixtureOf(found),
            Path = profiles,
            Cycle = repeats < 0 ? null : profiles[repeats..],
            System = means is null ? tallies[1].Statistics(prepared).System : await MixedSystem.StatisticsAsync(whole, found, means),
            TruthfulSystem = tallies[0].Statistics(prepared).System,
            VersusTruthful = means is null ? tallies[1].Differences(prepared) : prepared.Metrics.Arrange(metric => means.Change(1, metric)),
            Others = await OthersAsync(whole, found, all),
        };
    }

    private static async Task<List<OtherEquilibrium>> OthersAsync(Game whole, Attained first, Attained[] all)
    {
        static bool Alike(Attained a, Attained b) => a.Seats.All(seat =>
            Math.Abs(a.Regrets[seat].Answer.Mean(0) - b.Regrets[seat].Answer.Mean(0)) <= (a.IsPure && b.IsPure ? 1 : MixturesAlike) * Math.Max(a.Allowed(seat), b.Allowed(seat)));

        List<Attained> known = [first];
        List<OtherEquilibrium> others = [];
        foreach (var other in all.Where(each => each.Kind != EquilibriumKind.None && !known.Exists(seen => Alike(seen, each))))
        {
            var means = await MixedSystem.MeansAsync(whole, other);
            known.Add(other);
            others.Add(new(other.Kind, means.Level(1, (int)SystemMetric.Welfare), means.Level(1, (int)SystemMetric.ConsumerCost), PlayersOf(other), MixtureOf(other)));
        }

        return others;
    }

    /// <summary>Profit is that on the scenarios of the search where one game met them all, and else on the fresh ones.</summary>
    private static Dictionary<string, PlayerEquilibrium> PlayersOf(Attained found) =>
        found.Joined(game => found.Solutions[game].Verdict.Plays.Likeliest()).Zip(found.Regrets, found.Seats).ToDictionary(seat => seat.First.Player.Id, seat => new PlayerEquilibrium(
            seat.First.Player.Describe(seat.First.Move),
            seat.Second.Gain,
            seat.Second.Searches is [{ Plays.Length: 1 } only] && only.Game.Scenarios == found.Whole.Scenarios ? only.Profit : seat.Second.Answer.Level(0))
        { AllowedRegret = found.Allowed(seat.Third) });

    private static JointPlay[] MixtureOf(Attained found)
    {
        bool isByPeriod = found.Whole.Case.Source.Simulation.Actions == ActionTiming.PerPeriod;
        return [..
            from each in found.Games.Zip(found.Solutions, (game, solution) => (Game: game, solution.Verdict.Plays))
            from period in Enumerable.Range(each.Game.Periods.First, isByPeriod ? each.Game.Periods.Count : 1)
            from play in each.Plays.Index()
            select new JointPlay(play.Item.Probability, each.Game.Players.Zip(play.Item.Moves).ToDictionary(seat => seat.First.Id, seat => seat.First.Describe(seat.Second, period)))
            {
                Period = isByPeriod ? period : null,
                Draw = isByPeriod && each.Game.Periods.Count > 1 && each.Plays.Length > 1 ? play.Index : null,
            }];
    }

    private static IEnumerable<string> Warnings(Attained found)
    {
        var prepared = found.Whole.Case;
        string where = prepared.Point.Set.Count == 0 ? "" : $" at {prepared.Label}";
        int worst = found.Seats.MaxBy(seat => found.Regrets[seat].Gain.Mean / found.Allowed(seat));
        string regret = Invariant($"{found.Whole.Players[worst].Id} can still gain {found.Regrets[worst].Gain.Mean:N2}, where {found.Allowed(worst):N2} is allowed");
        if (found.Kind == EquilibriumKind.None)
        {
            int unsolved = found.Solutions.Count(solution => solution.Kind == EquilibriumKind.None);
            string periods = found.Games.Length > 1 && unsolved > 0 ? Invariant($" for {unsolved} of the {found.Games.Length} periods") : "";
            yield return $"No equilibrium was found{where}{periods} within the search's limits. The figures are those of the play with the least regret: {regret}. "
                + "Narrower ranges, more scenarios or a larger simulation.mixed_tolerance may help.";
        }
        else if (found.IsBeyond(worst, 0))
        {
            yield return $"On fresh scenarios{where}, {regret}. The equilibrium was fitted to too few scenarios, or the regret is measured on too few: use more.";
        }
    }
}
