using System.Diagnostics;
using Windfall.Client.Terminal;
using static System.FormattableString;

namespace Windfall.Client.Running;

/// <summary>Says every few seconds how far a clearing has got. It keeps its own time, since a solver may be silent for long.</summary>
internal sealed class SearchProgress
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private (int FirstPeriod, double Gap) _latest = (0, double.NaN);

    /// <inheritdoc cref="Markets.Experiments.Roles.RollingClearer.Progress"/>
    public void Report(int firstPeriod, double gap)
    {
        lock (_gate)
        {
            _latest = (firstPeriod, gap);
        }
    }

    /// <summary>Cancellation does not wait for the work, since no solver can be stopped during its presolve.</summary>
    public async Task<T> FollowAsync<T>(Task<T> work, CancellationToken cancellation)
    {
        while (await Task.WhenAny(work, Task.Delay(Pause, cancellation)) != work)
        {
            cancellation.ThrowIfCancellationRequested();
            Messages.Note(Describe());
        }

        return await work;
    }

    private string Describe()
    {
        lock (_gate)
        {
            var (period, gap) = _latest;
            string state = double.IsNaN(gap) ? "still solving"
                : double.IsFinite(gap) ? Invariant($"the gap is {100 * gap:0.###} %") : "no schedule yet";
            return Invariant($"Clearing from period {period + 1}: {state} after {_clock.Elapsed.TotalSeconds:0} s. Ctrl+C stops.");
        }
    }
}
