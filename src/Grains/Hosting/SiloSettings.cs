using Windfall.Grains.Crew;
using Windfall.Markets;
using Windfall.Markets.Execution;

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

    /// <summary>Gives the lane with a key its crew.</summary>
    public Func<IGrainFactory, string, ComputeBatch> HireCrew { get; init; } = (grains, lane) => BatchCrew.Hire(grains, lane).RunAsync;
}
