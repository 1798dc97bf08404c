using Windfall.Grains.Actors;

namespace Windfall.Grains.Hosting;

internal delegate Task<BatchResult> ComputeBatch(PreparedStudy study, Batch batch, CancellationToken cancellation);

/// <summary>What differs from one silo to another.</summary>
internal sealed record SiloSettings
{
    /// <summary>Whether other silos and clients may come and go.</summary>
    public bool Clustered { get; init; }

    /// <summary>How many batches it computes at once.</summary>
    public int Cores { get; init; } = Environment.ProcessorCount;

    public Extensions Extensions { get; init; } = Extensions.None;

    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How long a finished run is kept. Null is for good.</summary>
    public TimeSpan? Retention { get; init; }

    public string ReleaseStamp { get; init; } = Release.Stamp;

    /// <summary>Gives the worker with a key its actors.</summary>
    public Func<IGrainFactory, string, ComputeBatch> FindActors { get; init; } = (grains, worker) =>
    {
        BatchActors actors = new(grains, worker);
        return (study, batch, cancellation) => BatchParts.RunAsync(batch, part => actors.RunAsync(study, part, cancellation));
    };
}
