using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Execution;

namespace Windfall.Grains.Crew;

/// <summary>The participants, market operator and TSO that serve one batch grain, a batch at a time.</summary>
internal sealed class BatchCrew(IMarketOperatorGrain marketOperator, ITsoGrain tso, Func<ParticipantKind, int, IParticipantGrain> findParticipant)
{
    private readonly Dictionary<(ParticipantKind, int), IParticipantGrain> _participants = [];

    public IMarketOperatorGrain Operator => marketOperator;

    public ITsoGrain Tso => tso;

    /// <summary>Whether its work shows in the telemetry.</summary>
    public bool Reports { get; init; } = true;

    public static BatchCrew Hire(IGrainFactory grains, string key) => new(grains.GetGrain<IMarketOperatorGrain>(key), grains.GetGrain<ITsoGrain>(key), (kind, index) =>
    {
        string id = FormattableString.Invariant($"{key}/{index}");
        return kind switch
        {
            ParticipantKind.Conventional => grains.GetGrain<IConventionalGrain>(id),
            ParticipantKind.Wind => grains.GetGrain<IWindGrain>(id),
            _ => grains.GetGrain<IDemandGrain>(id),
        };
    });

    public async Task<BatchResult> RunAsync(PreparedStudy study, Batch batch, CancellationToken cancellation)
    {
        using var telemetry = new CrewTelemetry(Reports);
        var outputs = new TrialOutput[batch.Trials.Count];
        foreach (var (place, trial) in batch.Trials.Index())
        {
            var assignment = new Assignment(batch, place, new(study, trial), cancellation);
            try
            {
                outputs[place] = assignment.Scenarios.Count == 0 ? new() : await new TrialRun(this, assignment, telemetry).RunAsync();
            }
            catch (ClearingException failure) when (batch.Player is not null && batch.FirstTrial + place > 0)
            {
                outputs[place] = new() { Infeasible = failure.Message };
            }
        }

        return new(batch.Index, outputs);
    }

    public IParticipantGrain Participant(ParticipantKind kind, int index)
    {
        if (!_participants.TryGetValue((kind, index), out var grain))
        {
            _participants[(kind, index)] = grain = findParticipant(kind, index);
        }

        return grain;
    }
}
