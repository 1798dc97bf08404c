namespace Windfall.Inputs.Series;

/// <summary>
/// Some files give every day 24 hours, and make up the one that the clocks skip. A value of its own there is no such filler, but a sign
/// that the file is on another clock.
/// </summary>
/// <param name="times">In the order of the file.</param>
internal sealed class SkippedHour(List<WallTime> times, Func<int, double> valueAt)
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    /// <summary>Whether a row's value is 0, is that of a row within an hour of it, or lies midway between those an hour either side.</summary>
    public bool IsFiller(WallTime skipped)
    {
        var at = skipped.Local + skipped.Shift;
        var near = times.Where(time => time.Row != skipped.Row && (time.Local + time.Shift - at).Duration() <= Hour).ToList();
        double value = valueAt(skipped.Row);
        double[] either = [.. near.Where(time => (time.Local + time.Shift - at).Duration() == Hour).Select(time => valueAt(time.Row))];
        bool isMidway = either is [double one, double other] && Math.Abs(value - (one + other) / 2) <= 1e-4 * Math.Abs(value)
            && !IsOnSteadyRise(at, value, Math.Abs(other - one) / 2);
        return value == 0 || isMidway || near.Exists(time => valueAt(time.Row) == value);
    }

    /// <summary>On a straight line every value lies midway, so that tells nothing.</summary>
    private bool IsOnSteadyRise(DateTime at, double value, double step) => times
        .Where(time => (time.Local + time.Shift - at).Duration() == 2 * Hour)
        .All(time => Math.Abs(Math.Abs(valueAt(time.Row) - value) - 2 * step) <= 1e-4 * Math.Abs(value));
}
