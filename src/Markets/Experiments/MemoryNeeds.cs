using static System.FormattableString;

namespace Windfall.Markets.Experiments;

/// <summary>Refuses work whose result alone could not fit in memory, and says what to make smaller when memory does run out.</summary>
internal static class MemoryNeeds
{
    public const string RanOut = "The study needs more memory than there is. Sweep fewer points at a time, simulate fewer hours, "
        + "clear a shorter market.horizon, or merge small participants. The number of scenarios makes little difference.";

    private const double Gigabyte = 1 << 30;

    /// <summary>Bytes for each participant or line at each point, for each period at each point, and for each entry of a schedule.</summary>
    private const double PerRow = 3500, PerPeriod = 500, PerEntry = 100;

    /// <summary>Before a run on this machine.</summary>
    public static void CheckRun(Study study)
    {
        long rows = study.Points.Sum(point => (long)point.Case.Participants.Count() + point.Case.Lines.Count);
        Require(PerRow * rows, "sweep", Invariant($"its points hold {rows:N0} participants and lines"), "sweep fewer points at a time");
    }

    public static void CheckClearing(PreparedStudy study)
    {
        long periods = study.Cases.Sum(prepared => prepared.IsSteady ? 1L : prepared.Periods);
        long entries = study.Cases.Sum(prepared => (prepared.IsSteady ? 1L : prepared.Periods) * prepared.Participants.Count);
        Require(
            PerPeriod * periods + PerEntry * entries,
            "simulation.hours",
            Invariant($"the schedules of all periods and points have {entries:N0} entries"),
            "clear fewer hours or points at a time, or use 'run', which keeps only totals");
    }

    /// <summary>Whether a failure, or one of its causes, is a lack of memory.</summary>
    public static bool Explains(Exception? failure) =>
        failure is not null && (failure is OutOfMemoryException || Explains(failure.InnerException));

    private static void Require(double bytes, string key, string cause, string advice)
    {
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > available)
        {
            throw new StudyException(key, Invariant(
                $"{cause}, which takes at least {bytes / Gigabyte:0.0#} GB of memory, but there are {available / Gigabyte:0.0#} GB: {advice}"));
        }
    }
}
