namespace Windfall.Markets.Experiments.Caveats;

/// <summary>What a user should hear before a study starts, while there is still time to change it.</summary>
internal static class LongRuns
{
    public static string? Warning(Study study, Extensions extensions, int cores)
    {
        // Preparing a large study takes a while, and few studies need it.
        if (!study.Points.Any(point => point.Case.Strategies.Count > 0 && point.Case.Link is not null))
        {
            return null;
        }

        var prepared = new PreparedStudy(study, extensions);
        var trials = Experiment.Sweep(prepared).Trials.Select(trial => new TrialSetup(prepared, trial)).Where(trial => trial.BidsVary && trial.Case.Costs.HasWholeNumbers).ToList();
        double searches = trials.Sum(trial => trial.Case.Scenarios * Math.Ceiling((double)trial.Case.Periods / trial.Case.HorizonPeriods));
        double seconds = trials.Sum(trial => (double)trial.Case.Scenarios * trial.Case.Periods * trial.ScenarioPeriodCost) / 1e6 / cores;
        return trials.Count == 0 ? null : FormattableString.Invariant(
            $"Bids differ between scenarios, so each solves its own whole-number programs: {searches:N0} in all, which may take about {Roughly(seconds)} on {cores} cores. ")
            + "Fewer scenarios, or strategies without foresight and learning, take less.";
    }

    private static string Roughly(double seconds) => FormattableString.Invariant(seconds switch
    {
        < 120 => (FormattableString)$"{Math.Max(Math.Round(seconds), 2)} seconds",
        < 7200 => $"{seconds / 60:0} minutes",
        < 172_800 => $"{seconds / 3600:0} hours",
        _ => $"{seconds / 86_400:N0} days",
    });
}
