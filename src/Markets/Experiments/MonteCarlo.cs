namespace Windfall.Markets.Experiments;

/// <summary>The plain study: every sweep point on the same scenarios.</summary>
internal static class MonteCarlo
{
    /// <returns>Each point is described only when it is asked for, since a long sweep's would not all fit in memory beside their JSON.</returns>
    public static async Task<IEnumerable<RunPoint>> RunAsync(Laboratory laboratory)
    {
        var study = laboratory.Study;
        var experiment = Experiment.Sweep(study);
        var tallies = await laboratory.RunAsync(experiment);
        static double Mean(TrialTally tally, SystemMetric metric) => tally.Summary!.Metrics[(int)metric].Moments.Mean;
        var welfare = tallies
            .Select(tally => new WelfareAndPremium(Mean(tally, SystemMetric.Welfare), Mean(tally, SystemMetric.ActivationPremium)))
            .ToArray();
        laboratory.Shedding.AddRange(study.Cases.Zip(tallies, (prepared, tally) => tally.Shedding(prepared)));
        laboratory.Warnings.AddRange(SweepWarnings.OfActivationCost(study, welfare));

        // Rounded, so that the first of equal points leads and not the one that rounding error favours.
        int[] ranked = [.. Enumerable.Range(0, welfare.Length).OrderByDescending(point => Math.Round(welfare[point].Welfare, 5))];
        var runnerUp = ranked.Length > 1 ? await CompareAsync(laboratory, tallies, ranked[0], ranked[1]) : null;
        return experiment.Trials.Select((trial, point) =>
            Describe(new(study, trial), tallies[point]) with { VersusRunnerUp = point == ranked[0] ? runnerUp : null });
    }

    public static (PreparedCase, Moments, double[]?) Shedding(this TrialTally tally, PreparedCase prepared) =>
        (prepared, tally.Summary!.Metrics[(int)SystemMetric.LoadShed].Moments, tally.Hourly![(int)PeriodFigure.ShortfallCovered]);

    public static Figures<Statistic> Statistics(this TrialTally tally, PreparedCase prepared) =>
        prepared.Metrics.Arrange(metric => tally.Summary!.Metrics[metric].ToStatistic());

    /// <summary>For the participants that the first trial has too.</summary>
    public static Figures<Estimate> Differences(this TrialTally tally, PreparedCase prepared) =>
        prepared.Metrics.Arrange(metric => tally.Summary!.Differences[metric].ToEstimate(), metric => tally.Summary!.Differences[metric].Count > 0);

    /// <summary>The sweep pairs every point with the first. Any other two meet the same scenarios again.</summary>
    private static async Task<RunnerUp> CompareAsync(Laboratory laboratory, IReadOnlyList<TrialTally> swept, int best, int next)
    {
        var (tally, point, sign) = next == 0 ? (swept[best], best, 1)
            : best == 0 ? (swept[next], next, -1)
            : ((await laboratory.RunAsync(new("Comparing the best two", [new Trial(next, []), new Trial(best, [])])))[1], best, 1);
        var differences = tally.Summary!.Differences;
        var figures = laboratory.Study.Cases[point].Metrics.Arrange(
            metric => differences[metric].ToEstimate() with { Mean = sign * differences[metric].Mean + 0.0 }, metric => differences[metric].Count > 0);
        return new() { Point = next, System = figures.System, Participants = figures.Participants, Firms = figures.Firms };
    }

    private static RunPoint Describe(TrialSetup trial, TrialTally tally)
    {
        var (prepared, summary) = (trial.Case, tally.Summary!);
        var statistics = tally.Statistics(prepared);
        IReadOnlyDictionary<string, double> Cash(int participant) => OutputKeys<CashAccount>.All.Index()
            .ToDictionary(account => account.Item, account => tally.Ledger![participant * RunningTotals.CashAccounts + account.Index] / prepared.Scenarios + 0.0);
        return prepared.WithHeader(new RunPoint
        {
            System = statistics.System,
            Participants = statistics.Participants,
            Firms = statistics.Firms,
            Owners = statistics.Firms is null ? null : prepared.Participants.Where(member => member.Owner is not null).ToDictionary(member => member.Id, member => member.Owner!),
            ActivationCost = prepared.Source.Settlement.ActivationCost == ActivationCost.Offers ? ActivationCost.Offers : null,
            VersusFirst = trial.Trial.Point == 0 ? null : tally.Differences(prepared),
            Buses = tally.Network is null ? null : new NetworkSums(prepared).Buses(tally.Network),
            Lines = tally.Network is null ? null : new NetworkSums(prepared).Lines(tally.Network),
            Kinds = prepared.Participants.ToDictionary(participant => participant.Id, participant => participant.Kind),
            Ledger = prepared.Participants.Index().ToDictionary(entry => entry.Item.Id, entry => Cash(entry.Index)),
            Hourly = HourlyMeans.OfTheSystem(tally.Hourly!, prepared),
            Paths = trial.Learners.Index().ToDictionary(
                learner => prepared.Participants[learner.Item].Id, learner => HourlyMeans.OfLearner(tally.Hourly!, learner.Index, prepared.Scenarios)),
            Convergence = [.. summary.Milestones.Where(moments => moments.Count < prepared.Scenarios).Append(summary.Metrics[0].Moments)
                .Select(moments => new ConvergenceStep((int)moments.Count, moments.Mean, moments.ToEstimate().Se))],
            MeritOrder = tally.MeritOrder! with { Horizon = null },
            FirstHorizon = tally.MeritOrder.Horizon,
        });
    }
}
