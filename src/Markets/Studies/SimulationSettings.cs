using static System.FormattableString;

namespace Windfall.Markets.Studies;

/// <summary>The <c>simulation</c> section.</summary>
public sealed record SimulationSettings : IChecked
{
    [Key("How many runs of all the hours to simulate.", Values.Count, Limit = Limits.Scenarios)]
    public int Scenarios { get; init; } = 1000;

    [Key("Fixes all random numbers.")]
    public long Seed { get; init; } = 1;

    [Key("How many hours to simulate. Default: all that the series share from the start on, else 1.", Values.Count, Limit = Limits.Hours)]
    public int? Hours { get; init; }

    /// <summary>Where in the series the run starts, counted from 0. Earlier and later hours still serve as history.</summary>
    public int FirstHour { get; init; }

    /// <summary>When hour 0 of the series begins, if they have times. Days begin at midnight at this offset.</summary>
    public DateTimeOffset? SeriesStart { get; init; }

    [Key("Equilibrium: the share of its profit, or of a consumer's bill, that a player must gain to move.", Values.Share)]
    public double Tolerance { get; init; } = 0.0001;

    [Key("Equilibrium: the most rounds of best responses.", Values.Count, Limit = Limits.Rounds)]
    public int Rounds { get; init; } = 50;

    /// <summary>The step of lists and series.</summary>
    internal PeriodLength PeriodLength { get; } = PeriodLength.Hour;

    void IChecked.Check(KeyPath path, Findings found)
    {
        int length = found.Window.Length;
        found.Count(path["hours"], length, Limits.Hours, "hours in its series");
        bool starts = length == 0
            ? found.Require(FirstHour == 0, path["start"], "needs hourly lists or series to start in")
            : found.Number(path["start"], FirstHour, new(0, length - 1));
        if (starts && length > 0 && Hours > length - FirstHour && Hours <= Limits.Hours)
        {
            found.Add(path["hours"], Invariant($"is {Hours}, but the lists and series share only {length - FirstHour} hours from the start"));
        }
    }
}
