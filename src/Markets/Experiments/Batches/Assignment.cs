namespace Windfall.Markets.Experiments.Batches;

/// <summary>One trial of a batch, as it is handed to those who simulate it.</summary>
/// <param name="Place">The trial's place in the batch.</param>
internal sealed record Assignment(Batch Batch, int Place, TrialSetup Trial, CancellationToken Cancellation)
{
    public Interval Scenarios => Batch.ScenariosOf(Trial.Case);

    public Interval Periods => Batch.PeriodsOf(Trial.Case);
}
