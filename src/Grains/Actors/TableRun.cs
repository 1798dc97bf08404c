using Windfall.Grains.Actors.Participants;

namespace Windfall.Grains.Actors;

/// <summary>
/// Plays the pieces of a game's tables. Standing bids need no messages, so their trials are set side by side. Trials with
/// adaptive participants or linked periods go through the batch's grains one at a time.
/// </summary>
internal sealed class TableRun(BatchActors actors, TrialSetup written, PhaseTelemetry telemetry, CancellationToken cancellation) : IDisposable
{
    private readonly SideBySide _sideBySide = new(written, ParticipantKinds.Declare, cancellation);

    public async Task<Payoffs> PlayAsync(PayoffTable table)
    {
        var totals = new TableTotals(table);
        foreach (var part in table.Parts)
        {
            bool IsStanding(TableTrial trial) => part.IsStanding(written, trial.Actions);
            using (telemetry.TimeClearing(written.Case.Design.Name, part.CountTrials() * part.Periods.Count))
            {
                _sideBySide.Play(part, part.Trials().Where(IsStanding), table.Scenarios, totals);
            }

            foreach (var trial in part.Trials().Where(trial => !IsStanding(trial)))
            {
                await PlayAloneAsync(part, trial, table.Scenarios, totals);
            }
        }

        return totals.Close();
    }

    public void Dispose() => _sideBySide.Dispose();

    private async Task PlayAloneAsync(TablePart part, TableTrial trial, Interval scenarios, TableTotals totals)
    {
        var batch = new Batch(0, [part.TrialOf(written, trial.Actions)], 0, scenarios.First, scenarios, part.Periods, part.Figures, BatchOutput.Totals);
        try
        {
            var output = await new TrialRun(actors, new(batch, 0, new(written.Study, batch.Trials[0]), cancellation), telemetry).RunAsync();
            foreach (var (figure, values) in output.Totals!.Index())
            {
                totals.Add(trial.Row, figure, scenarios, values.Length == 1 ? values[0] : new Column(values), trial.Weight);
            }
        }
        catch (ClearingException failure)
        {
            totals.Fail(trial.Row, failure);
        }
    }
}
