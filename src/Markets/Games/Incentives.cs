using Windfall.Markets.Games.Searching;
using static System.FormattableString;

namespace Windfall.Markets.Games;

/// <summary>What each player gains by leaving the study's strategies alone.</summary>
internal static class Incentives
{
    /// <summary>The share of its gain that a move may lose by being rounded to read well.</summary>
    private const double RoundedAway = 0.001;

    /// <summary>Of the curve of constant moves that is shown beside moves by period.</summary>
    private const int CurveSteps = 10;

    /// <summary>Where bids vary between scenarios, so many tell what the day-ahead market does.</summary>
    private const int ScenariosForCaveats = 16;

    /// <summary>After the player's profit, in this order.</summary>
    private static readonly int[] Effects = [(int)SystemMetric.Welfare, (int)SystemMetric.EnergyPrice, (int)SystemMetric.ConsumerCost, (int)SystemMetric.LoadShed];

    public static Task<IncentivesPoint[]> RunAsync(Laboratory laboratory) => laboratory.SideBySideAsync(laboratory.Study.Cases.Count, AnalyseAsync);

    private static async Task<IncentivesPoint> AnalyseAsync(Laboratory laboratory, int point)
    {
        var prepared = laboratory.Study.Cases[point];
        var players = Player.All(laboratory, prepared);
        var found = await laboratory.SideBySideAsync(
            players.Length, (own, seat) => SearchAsync(Game.Of(own, point, [players[seat]]) with { Step = Invariant($"player {seat + 1} of {players.Length}") }));
        var whole = Game.Of(laboratory, point, players) with { Step = "adding up the gains" };
        await NoteCaveatsAsync(laboratory, whole, found);
        return new()
        {
            Set = prepared.Point.Set,
            Design = prepared.Design.Name,
            Scenarios = prepared.Scenarios,
            Hours = prepared.Hours,
            Period = prepared.Period,
            Seed = prepared.Source.Simulation.Seed,
            Settlement = prepared.RuleName(),
            Players = found.ToDictionary(finding => finding.Player.Id, finding => Describe(finding, prepared.Scenarios)),
            Exploitability = await SumOfGainsAsync(whole, [.. found.Select(finding => finding.Confirmed)]),
            Welfare = found[0].Confirmed.Answer.Level(0, 1),
            ConsumerCost = found[0].Confirmed.Answer.Level(0, 3),
            Screens = MarketScreens.Of(prepared, players, laboratory.Cancellation),
        };
    }

    /// <param name="whole">With one player.</param>
    private static async Task<Finding> SearchAsync(Game whole)
    {
        var (games, written) = (whole.Split(), Mixtures.Pure([Move.AsWritten]));
        var found = await Game.InStepAsync(games, async (game, _) =>
        {
            var search = await BestResponse.SearchAsync(new(game, 0, written), isFinal: true);
            var best = await BestResponse.PlainestAsync(search, exact => RoundedAway * Math.Abs(exact.Gain.Mean));
            if (game.IsOnePeriodOfMany)
            {
                search.KeepOnlyBest();
            }

            return (Search: search, best?.Move);
        });

        var constant = found[0].Search;
        if (games[0].IsOnePeriodOfMany)
        {
            var alone = whole.Players[0];
            await (constant = new(whole, 0, written)).TryAsync(Dial.Of(alone).SelectMany(dial => dial.Along(CurveSteps).Select(value => dial.Turn(alone.Truth, value))).Append(alone.Truth));
        }

        var confirmed = await Confirmation.MeasureAsync(whole, [.. found.Select(each => each.Search)], [.. found.Select(each => each.Move)], whole.Scenarios, Effects);
        var (player, move) = whole.Join(games, 0, [.. games.Zip(confirmed.Moves, (game, best) => best ?? game.Players[0].Start(game.Written, game.Periods.First))]);
        return new(player, move, constant, confirmed);
    }

    /// <summary>The gains meet the same scenarios, so their errors do not simply add.</summary>
    private static async Task<Estimate> SumOfGainsAsync(Game whole, Confirmation[] all)
    {
        Confirmation[] uncertain = Array.FindAll(all, each => each.Gain.Se > 0);
        double error = uncertain.Length < 2
            ? uncertain.Sum(each => each.Gain.Se)
            : (await whole.AskAsync(whole.Fresh(uncertain.SelectMany(each => Confirmation.Parts(each.Searches, each.Moves)), whole.Scenarios)))[0].Change(1).Se;
        return new(all.Sum(each => each.Gain.Mean) + 0.0, error);
    }

    /// <summary>Plays the reported trials once more with everything measured, for what their clearings warn of.</summary>
    private static async Task NoteCaveatsAsync(Laboratory laboratory, Game whole, Finding[] found)
    {
        var (prepared, written) = (whole.Case, whole.Written);
        int few = written.BidsVary ? Math.Min(ScenariosForCaveats, prepared.Scenarios) : 1;
        Trial Holding(Finding finding) => finding.Confirmed.Moves.All(move => move is null) ? written.Trial : written.Trial with { Actions = [.. finding.Player.Held(written, finding.Move)] };
        var tallies = await laboratory.RunAsync(
            new(Bench.Label(laboratory, written.Trial.Point, whole.Step), [written.Trial, .. found.Select(Holding)], prepared.FirstFreshScenario) { Scenarios = few });
        double[] Covered(TrialTally tally) => Array.ConvertAll(tally.Hourly![(int)PeriodFigure.ShortfallCovered], sum => sum / few * whole.Scenarios);
        laboratory.Shedding.Add((prepared, found[0].Confirmed.Answer.Spread(0, Effects.Length), Covered(tallies[0])));
        foreach (var (finding, tally) in found.Zip(tallies.Skip(1)))
        {
            laboratory.Shedding.Add((prepared, finding.Confirmed.Answer.Spread(1, Effects.Length), Covered(tally)));
            double gain = finding.Confirmed.Gain.Mean, gap = (tallies[0].Gap + tally.Gap) / few;
            if (gain > finding.Constant.Rounding && gain <= gap)
            {
                string where = prepared.Point.Set.Count == 0 ? "" : $" at {prepared.Label}";
                laboratory.Warnings.Add(Invariant($"The gain of {finding.Player.Id}{where}, {gain:N2}, is no larger than the optimality gap of the clearings could explain, {gap:N2}. ")
                    + "It may come from the solver's choice among nearly equal schedules: lower market.gap to tell.");
            }
        }
    }

    private static PlayerIncentive Describe(Finding finding, int scenarios)
    {
        var (constant, answer) = (finding.Constant, finding.Confirmed.Answer);
        var dials = Dial.Of(constant.Player);
        bool IsConstant(Attempt attempt) => Array.TrueForAll(dials, dial => dial.Places.Length == 1 || dial.Turn(attempt.Move, dial.Read(attempt.Move)).Equals(attempt.Move));
        return new()
        {
            Best = finding.Player.Describe(finding.Move),
            Profit = constant.Profit,
            Gain = finding.Confirmed.Gain,
            Significant = finding.Confirmed.Gain.Mean > constant.Rounding + finding.Confirmed.Gain.Se * Confidence.Multiplier(scenarios),
            WelfareChange = answer.Change(1, 1),
            PriceChange = answer.Change(1, 2),
            ConsumerCostChange = answer.Change(1, 3),
            Curve = [.. constant.Tried.Where(IsConstant).OrderBy(attempt => attempt.Move, Move.Order).Select(attempt => attempt.Infeasible is null
                ? new CurvePoint(constant.Player.Describe(attempt.Move, 0), attempt.Profit, attempt.Gain) { Scenarios = attempt.Scenarios }
                : new CurvePoint(constant.Player.Describe(attempt.Move, 0), Infeasible: attempt.Infeasible))],
        };
    }

    /// <param name="Player">Over the whole run, like its move.</param>
    /// <param name="Constant">The moves that were tried for the whole run.</param>
    private sealed record Finding(Player Player, Move Move, Deviations Constant, Confirmation Confirmed);
}
