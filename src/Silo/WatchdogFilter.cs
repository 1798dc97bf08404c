using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Windfall.Silo;

/// <summary>
/// Drops one false warning. Orleans' watchdog may read its clock before setting it, and then reports a deadlock as old as
/// the machine's uptime. A stall that this process can have had is still reported.
/// </summary>
internal sealed class WatchdogFilter(ILoggerFactory logs) : ILoggerFactory
{
    public const string Category = "Orleans.Runtime.Watchdog";

    private readonly Stopwatch _age = Stopwatch.StartNew();

    public ILogger CreateLogger(string categoryName) => categoryName == Category ? new Sceptic(logs.CreateLogger(categoryName), _age) : logs.CreateLogger(categoryName);

    public void AddProvider(ILoggerProvider provider) => logs.AddProvider(provider);

    public void Dispose() => logs.Dispose();

    private sealed class Sceptic(ILogger log, Stopwatch age) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => log.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => log.IsEnabled(logLevel);

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (state is not IEnumerable<KeyValuePair<string, object?>> values || !values.Any(value => value.Value is TimeSpan stall && stall > age.Elapsed))
            {
                log.Log(logLevel, eventId, state, exception, formatter);
            }
        }
    }
}
