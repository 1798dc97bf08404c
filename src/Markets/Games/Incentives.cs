using static System.FormattableString;

namespace Windfall.Markets.Games;

/// <summary>What each player gains by leaving the study's strategies alone.</summary>
internal static class Incentives
{
    private const string LastStep = "adding up the gains";

    /// <summary>Where bids vary between scenarios, so many tell what the day-ahead market does.</summary>
    private const int ScenariosForCaveats = 16;

    public static Task<IncentivesPoint[]> RunAsync(Laboratory laboratory) =>
        laboratory.SideBySideAsync(laboratory.Study.Cases.Count, AnalyseAsync);

    private static async Task<IncentivesPoint> AnalyseAsync(Laboratory laboratory, int point)
    {
        var players = StudyPlayers.Of(laboratory, point);
        var whole = Game.Of(laboratory.Study, point, players);
        var gains = await laboratory.SideBySideAsync(players.Length, (own, seat) =>
        {
            string step = Invariant($"player {seat + 1} of {players.Length}");
            return PlayerGain.FindAsync(whole with { Players = [players[seat]] }, own, step);
        });

        await NoteCaveatsAsync(laboratory, whole, gains);
        var largest = gains.MaxBy(gain => gain.Confirmed.Gain.Mean);
        return whole.Case.WithHeader(new IncentivesPoint
        {
            Players = gains.ToDictionary(gain => gain.Best.Player.Id,
                gain => gain.Describe(whole, laboratory.Declare, ReferenceEquals(gain, largest))),
            Exploitability = await SumAsync(TableRunner.Of(laboratory, point), whole, Array.ConvertAll(gains, gain => gain.Confirmed)),
            Welfare = gains[0].Level(SystemMetric.Welfare),
            ConsumerCost = gains[0].Level(SystemMetric.ConsumerCost),
            LoadShed = gains[0].Level(SystemMetric.LoadShed),
            Screens = MarketScreens.Of(whole.Case, players, laboratory.Cancellation),
        });
    }

    /// <summary>The gains meet the same scenarios, so their errors do not simply add.</summary>
    private static async Task<Estimate> SumAsync(TableRunner runner, Game whole, Confirmation[] all)
    {
        double sum = all.Sum(each => each.Gain.Mean) + 0.0;
        var uncertain = Array.FindAll(all, each => each.Gain.Se > 0);
        if (uncertain.Length < 2)
        {
            return new(sum, uncertain.Sum(each => each.Gain.Se));
        }

        var parts = uncertain.SelectMany(each => each.Responses).Select(response => response.Part());
        var together = await runner.PlayAsync(LastStep, whole.FreshTable(parts, whole.Scenarios));
        return new(sum, together.Change(Confirmation.RowOfDeviation).Se);
    }

    /// <summary>Plays the reported trials once more with everything measured, for what their clearings warn of.</summary>
    private static async Task NoteCaveatsAsync(Laboratory laboratory, Game whole, PlayerGain[] gains)
    {
        var prepared = whole.Case;
        int few = whole.Written.SchedulesVary || prepared.RealTime.OutsideStores.Length > 0
            ? Math.Min(ScenariosForCaveats, prepared.Scenarios)
            : 1;
        Trial[] trials = [whole.Written.Trial, .. gains.Select(gain => whole.TrialOf(gain.Deviates ? [gain.Best] : []))];
        string label = TableRunner.Label(laboratory, whole.Written.Trial.Point, LastStep);
        var tallies = await laboratory.RunAsync(new(label, trials, prepared.FirstFreshScenario) { Scenarios = few });
        double[] Covered(TrialTally tally) =>
            Array.ConvertAll(tally.Hourly![(int)PeriodFigure.ShortfallCovered], sum => sum / few * whole.Scenarios);

        laboratory.Shedding.Add((prepared, gains[0].Shedding(Confirmation.RowOfPlay), Covered(tallies[0])));
        foreach (var (gain, tally) in gains.Zip(tallies.Skip(1)))
        {
            laboratory.Shedding.Add((prepared, gain.Shedding(Confirmation.RowOfDeviation), Covered(tally)));
            laboratory.Warnings.AddRange(WarningOfGap(prepared, gain, (tallies[0].Gap + tally.Gap) / few));
        }
    }

    private static IEnumerable<string> WarningOfGap(PreparedCase prepared, PlayerGain found, double gap)
    {
        double gain = found.Confirmed.Gain.Mean;
        if (gain > found.Constant.Rounding && gain <= gap)
        {
            yield return Invariant($"The gain of {found.Best.Player.Id}{prepared.Where}, {gain:N2}, is no larger than the ")
                + Invariant($"optimality gap of the clearings could explain, {gap:N2}. ")
                + "It may come from the solver's choice among nearly equal schedules: lower market.gap to tell.";
        }
    }
}
