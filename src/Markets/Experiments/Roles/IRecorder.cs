namespace Windfall.Markets.Experiments.Roles;

/// <summary>Keeps the books of what the TSO settles, and turns them into what a batch returns.</summary>
internal interface IRecorder
{
    /// <summary>The only participants whom real time must be worked out for. Null for all.</summary>
    int[]? Watched { get; }

    void Open(Batch batch);

    void Begin(Assignment assignment);

    /// <summary>Hears of schedules before they are settled, and of the trials that have none.</summary>
    void Note(Interval scenarios, ClearedTrials cleared);

    /// <param name="profits">By learner.</param>
    void Record(Interval tile, SharedSchedule shared, PeriodEntries entries, Column[] profits);

    /// <returns>False if the failure must stop the batch.</returns>
    bool TryNoteFailure(SharedSchedule shared, ClearingException failure);

    BatchResult Close();
}
