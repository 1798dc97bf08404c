using System.Net;
using Microsoft.Extensions.Logging;
using Windfall.Grains.Runs;

namespace Windfall.Grains.Telemetry;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Run {RunId} ({Command}) is under way on this silo, after {Recoveries} recoveries")]
    public static partial void RunStarted(this ILogger log, string runId, Analysis command, int recoveries);

    [LoggerMessage(LogLevel.Information, "Run {RunId} ended as {State}, with {Retries} batches tried again")]
    public static partial void RunEnded(this ILogger log, string runId, RunState state, int retries);

    [LoggerMessage(LogLevel.Information, "Run {RunId} leaves this silo; if it is unfinished, another carries on")]
    public static partial void RunSuspended(this ILogger log, string runId);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} tries a batch again that failed on {Silo}: {Cause}")]
    public static partial void BatchRetried(this ILogger log, string runId, IPEndPoint silo, string? cause);

    [LoggerMessage(LogLevel.Warning, "Silo {Silo} gets no batches from this one: its release is {Theirs}, not {Ours}. Use one release throughout")]
    public static partial void SiloBarred(this ILogger log, IPEndPoint silo, string theirs, string ours);

    [LoggerMessage(LogLevel.Information, "Run {RunId} has been removed, since it ended more than {Retention} ago")]
    public static partial void RunExpired(this ILogger log, string runId, TimeSpan retention);

    [LoggerMessage(LogLevel.Error, "A batch of run {RunId} failed")]
    public static partial void BatchFaulted(this ILogger log, Exception exception, string runId);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} cannot use the storage, and will try again: {Cause}")]
    public static partial void StorageAway(this ILogger log, string runId, string cause);

    [LoggerMessage(LogLevel.Debug, "A round of the runs was cut short: {Cause}")]
    public static partial void RoundMissed(this ILogger log, string cause);
}
