using Orleans.Concurrency;
using Windfall.Grains.Messages;

namespace Windfall.Grains.Batches;

/// <summary>A worker: one core of one silo, which computes one batch at a time for whichever run asks.</summary>
[Alias("worker")]
internal interface IBatchGrain : IGrainWithStringKey
{
    /// <summary>How many workers this one's silo has.</summary>
    [Alias("cores"), ResponseTimeout("00:00:10")]
    Task<int> CountCoresAsync();

    /// <summary>
    /// Starts the order unless it has begun, and waits a short while for it. Null means "ask again", so that a batch of
    /// any length never meets the response timeout, and a silo that has stopped answering is soon noticed.
    /// </summary>
    [Alias("compute"), ResponseTimeout("00:00:15")]
    Task<BatchReply?> ComputeAsync(BatchOrder order);

    [Alias("drop"), OneWay]
    Task DropAsync(Guid ticket);
}

/// <param name="Ticket">New for each attempt.</param>
/// <param name="Remote">Whether the reply will leave the worker's silo.</param>
/// <param name="Release">The sender's <see cref="Grains.Release.Stamp"/>. The first release sent none.</param>
[GenerateSerializer, Immutable, Alias("batch-order")]
internal sealed record BatchOrder(Guid Ticket, string Run, LazyJson<Batch> Batch, bool Remote, string? TraceParent, string? Release);

/// <summary>A result or a failure.</summary>
/// <param name="Held">The time from the order's arrival to its reply; the rest of a round trip is coordination.</param>
/// <param name="Release">As in the order. Both sides check, since an older silo does not.</param>
[GenerateSerializer, Immutable, Alias("batch-reply")]
internal sealed record BatchReply(LazyJson<BatchResult>? Result, LazyJson<Failure>? Failure, TimeSpan Held, string? Release = null);
