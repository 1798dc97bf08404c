using Windfall.Grains.Batches;
using Windfall.Grains.Messages;

namespace Windfall.Grains.Runs;

/// <summary>One run of a study, keyed by its <see cref="RunId"/>. Every call may safely be repeated.</summary>
[Alias("study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    /// <summary>Checks the study, stores it and sets to work. It gives the reason if it refuses.</summary>
    [Alias("start")]
    Task<LazyJson<Failure>?> StartAsync(RunRequest request);

    /// <summary>The status, as soon as the run ends or the time is up; null if there is no such run.</summary>
    [Alias("watch"), ResponseTimeout("00:00:08")]
    Task<LazyJson<RunStatus>?> WatchAsync(TimeSpan wait);

    /// <summary>Returns once the run has stopped, or has an <see cref="RunStatus.Obstacle"/>.</summary>
    [Alias("cancel")]
    Task CancelAsync();

    /// <summary>Cancels the run and removes all that is stored of it.</summary>
    [Alias("delete")]
    Task DeleteAsync();

    [Alias("get-study")]
    Task<LazyJson<Study>?> GetStudyAsync();

    /// <summary>The bytes of summary.json, once the run is done.</summary>
    [Alias("get-summary")]
    Task<byte[]?> GetSummaryAsync();

    /// <summary>Computes the run's detail batch by batch, leaving out the first <paramref name="skip"/>.</summary>
    [Alias("detail")]
    IAsyncEnumerable<BatchReply> StreamDetailAsync(int level, int skip, CancellationToken cancellation);
}

/// <param name="Analysis">An <see cref="Markets.Analysis"/>.</param>
/// <param name="Revision">The client's <see cref="Numbers.Revision"/>.</param>
[GenerateSerializer, Immutable, Alias("run-request")]
internal sealed record RunRequest(int Analysis, LazyJson<Study> Study, int Revision, string? TraceParent);
