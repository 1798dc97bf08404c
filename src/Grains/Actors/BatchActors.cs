using Windfall.Grains.Actors.Participants;

namespace Windfall.Grains.Actors;

/// <summary>The participants, market operator and TSO that serve one batch grain, a batch at a time.</summary>
internal sealed class BatchActors(IGrainFactory grains, string key)
{
    private readonly Dictionary<(ParticipantKind, int), IParticipantGrain> _participants = [];

    public IMarketOperatorGrain Operator { get; } = grains.GetGrain<IMarketOperatorGrain>(key);

    public ITsoGrain Tso { get; } = grains.GetGrain<ITsoGrain>(key);

    public async Task<BatchResult> RunAsync(PreparedStudy study, Batch batch, CancellationToken cancellation)
    {
        using var telemetry = new PhaseTelemetry();
        if (batch.Pieces is { } pieces)
        {
            using var tables = new TableRun(this, new(study, batch.Trials[0]), telemetry, cancellation);
            var payoffs = new Payoffs[pieces.Count];
            foreach (var (place, piece) in pieces.Index())
            {
                payoffs[place] = await tables.PlayAsync(piece.Content);
            }

            return new(batch.Index, []) { Payoffs = payoffs };
        }

        var outputs = new TrialOutput[batch.Trials.Count];
        foreach (var (place, trial) in batch.Trials.Index())
        {
            var assignment = new Assignment(batch, place, new TrialSetup(study, trial), cancellation);
            outputs[place] = assignment.Scenarios.Count == 0 ? new() : await new TrialRun(this, assignment, telemetry).RunAsync();
        }

        return new(batch.Index, outputs);
    }

    public IParticipantGrain Participant(ParticipantKind kind, int index)
    {
        if (!_participants.TryGetValue((kind, index), out var grain))
        {
            _participants[(kind, index)] = grain = ParticipantKinds.Find(grains, kind, FormattableString.Invariant($"{key}/{index}"));
        }

        return grain;
    }
}
