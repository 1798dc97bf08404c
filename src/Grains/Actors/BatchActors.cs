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
        await Task.WhenAll(Operator.OpenAsync(), Tso.OpenAsync(batch));
        var bidding = new BidCollector(this, study, batch, telemetry);
        Dictionary<int, MeritOrder> meritOrders = [];
        foreach (var assignment in Assignment.All(study, batch, cancellation))
        {
            var pipeline = new Pipeline(this, assignment, bidding, telemetry);
            await pipeline.RunAsync();
            if (pipeline.MeritOrder is { } first)
            {
                meritOrders[assignment.Place] = first;
            }
        }

        using var timing = telemetry.Time(Phase.Settlement);
        var result = (await Tso.CloseAsync()).Value;
        var outputs = result.Trials.Select((output, place) => output with { MeritOrder = meritOrders.GetValueOrDefault(place) });
        return result with { Trials = [.. outputs] };
    }

    public IParticipantGrain Participant(PreparedCase prepared, int index)
    {
        var kind = prepared.Participants[index].Kind;
        if (!_participants.TryGetValue((kind, index), out var grain))
        {
            _participants[(kind, index)] = grain = ParticipantKinds.Find(grains, kind, FormattableString.Invariant($"{key}/{index}"));
        }

        return grain;
    }
}
