namespace Windfall.Markets.Studies.Validation;

/// <summary>The largest study that Windfall accepts.</summary>
internal static class Limits
{
    public const int Participants = 50_000;
    public const int TripHours = 8784;
    public const int Lines = 100_000;
    public const int Steps = 1_000;
    public const int Hours = 500_000;
    public const int HorizonHours = 8_784;
    public const int Starts = 100;
    public const int SweepPoints = 10_000;
    public const int Scenarios = 1_000_000_000;
    public const int Outcomes = 10_000;
    public const int Rounds = 1_000;
    public const int NameLength = 200;

    /// <summary>Participants and lines, summed over the points of the sweep.</summary>
    public const int RowsInSweep = 1_000_000;

    /// <summary>With <see cref="RowsInSweep"/>, it keeps a result within the 2 GB that one document can be.</summary>
    public const int PeriodsInSweep = 3_000_000;

    /// <summary>Beyond this, solvers can no longer tell a small quantity or price from rounding.</summary>
    public const double Magnitude = 1e9;
}
