namespace Windfall.Markets.Experiments.Tallies;

/// <summary>What the rows of a trial's tally are called, in the order in which batches give them.</summary>
internal sealed record FigureNames(IReadOnlyList<string> Metrics, IReadOnlyList<string> Hourly, IReadOnlyList<string> Ledger)
{
    public IReadOnlyList<string> Network { get; init; } = [];

    public static FigureNames Of(BatchPlan plan, int index)
    {
        var trial = plan.Trials[index];
        var participants = trial.Case.Participants;
        if (plan.Experiment.Tables is not null)
        {
            // A table lists its figures by place, so the names that say what the places mean are all that it needs.
            return new([.. OutputKeys<SystemMetric>.All, .. OutputKeys<ParticipantMetric>.All], [], []);
        }

        string[] ofLearner = ["profit", .. Levers.All.Select(Levers.KeyOf)];
        return new(
            trial.Case.Metrics.Names,
            [.. OutputKeys<PeriodFigure>.All, .. trial.Learners.SelectMany(learner => ofLearner.Select(key => $"{participants[learner].Id}.{key}"))],
            [.. participants.SelectMany(participant => OutputKeys<CashAccount>.All.Select(key => $"{participant.Id}.{key}"))])
        {
            Network = new NetworkSums(trial.Case).Names,
        };
    }
}
