namespace Windfall.Markets.Experiments.Batches;

/// <summary>Estimates the work of trials from the study's size, never from a clock.</summary>
internal static class Workloads
{
    /// <summary>A learner's periods cannot be taken apart.</summary>
    public static Workload Of(TrialSetup trial)
    {
        int periods = trial.Case.Periods;
        int least = trial.RemembersPeriods ? periods : Math.Min(trial.Case.Work.SpanPeriods, periods);
        int most = trial.RemembersPeriods ? periods : trial.Case.Work.StretchPeriods;
        return new(Rows: 1, periods, trial.StandingPeriodCost, trial.ScenarioPeriodCost, least, most) { Horizons = trial.Case.Horizons };
    }

    /// <param name="written">The point as the study has it.</param>
    public static Workload Of(TrialSetup written, TablePart part, int scenarios)
    {
        // The last row speaks for all, since the first is often the study as it is written.
        bool isTogether = Assignment.TravelsWithOthers(written, part, part.ActionsOf(part.RowCount - 1, play: 0));
        var trial = isTogether ? WithOthers(written, part.Periods.Count, scenarios) : Alone(written, part.Periods.Count);
        double trialsPerRow = (double)part.CountTrials() / part.RowCount * (part.Scan?.Clearings ?? 1);
        return trial with
        {
            Rows = part.RowCount,
            StandingCost = trialsPerRow * trial.StandingCost,
            ScenarioCost = trialsPerRow * trial.ScenarioCost,
        };
    }

    private static Workload Alone(TrialSetup written, int periods)
    {
        var prepared = written.Case;
        double messages = 100 + 8 * prepared.Participants.Count;
        bool staysWhole = prepared.IsLinked || written.Learners.Length > 0;
        int least = staysWhole ? periods : Math.Min(prepared.Work.SpanPeriods, periods);
        int most = staysWhole ? periods : prepared.Work.StretchPeriods;
        return new(Rows: 1, periods, messages / periods + written.StandingPeriodCost, written.ScenarioPeriodCost, least, most);
    }

    /// <summary>Rows stay together where they share a period's solver, and periods where they share a clearing.</summary>
    private static Workload WithOthers(TrialSetup written, int periods, int scenarios)
    {
        var prepared = written.Case;
        double bookkeeping = 1 + 0.1 * prepared.Participants.Count;
        double clearing = (prepared.Costs.ClearingAgain + bookkeeping) / (written.IsSteady ? periods : 1);
        bool takesOneLane = scenarios == 1 && written.Stages.Allow(Shortcuts.PositionsSuffice);
        bool staysWhole = written.IsSteady || prepared.IsLinked;
        return new(
            Rows: 1,
            periods,
            takesOneLane ? clearing : clearing + bookkeeping,
            takesOneLane ? 0 : prepared.Costs.Settlement,
            staysWhole ? periods : 1,
            staysWhole ? periods : prepared.Work.StretchPeriods);
    }
}
