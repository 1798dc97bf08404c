using System.Diagnostics;
using Windfall.Client.Terminal;

namespace Windfall.Client.Running;

/// <summary>Says now and then how far a long search over whole numbers has got.</summary>
internal sealed class SearchProgress
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _next = Pause;

    public void Report(int firstPeriod, double gap)
    {
        lock (_gate)
        {
            if (_clock.Elapsed >= _next)
            {
                _next = _clock.Elapsed + Pause;
                string state = double.IsFinite(gap) ? FormattableString.Invariant($"the gap is {100 * gap:0.###} %") : "no schedule yet";
                Messages.Note(FormattableString.Invariant($"Clearing from period {firstPeriod + 1}: {state} after {_clock.Elapsed.TotalSeconds:0} s. Ctrl+C stops."));
            }
        }
    }
}
