using System.Text.Json.Serialization;
using static System.FormattableString;

namespace Windfall.Markets.Studies;

/// <summary>How often players choose their levers.</summary>
public enum ActionTiming
{
    Constant,
    PerPeriod,
}

/// <summary>The <c>simulation</c> section.</summary>
public sealed record SimulationSettings : IChecked
{
    [Key("How many runs of all the hours to simulate.", Values.Count, Limit = Limits.Scenarios)]
    public int Scenarios { get; init; } = 1000;

    [Key("Fixes all random numbers.")]
    public long Seed { get; init; } = 1;

    [Key("How many hours to simulate. Default: all that the series share from the start on, else 1.", Values.Count, Limit = Limits.Hours)]
    public int? Hours { get; init; }

    [Key("The minutes of a period: any divisor of 60. Lists have one value a period.", Values.Count, Limit = 60)]
    public int Period { get; init; } = 60;

    /// <summary>At which period of the series the run starts, counted from 0. Earlier and later ones still serve as history.</summary>
    public int FirstHour { get; init; }

    /// <summary>When hour 0 of the series begins, if they have times. Days begin at midnight at this offset.</summary>
    public DateTimeOffset? SeriesStart { get; init; }

    /// <summary>Horizons of whole days follow these. Null if there are none.</summary>
    public IReadOnlyList<ClockChange>? ClockChanges { get; init; }

    [Key("Equilibrium: the share of its profit, or of a consumer's bill, that a player must gain to move.", Values.Share)]
    public double Tolerance { get; init; } = 0.0001;

    [Key("Equilibrium: the most rounds of best responses.", Values.Count, Limit = Limits.Rounds)]
    public int Rounds { get; init; } = 50;

    [Key("With per-period, players choose their levers anew for each period.")]
    public ActionTiming Actions { get; init; }

    [Key("Equilibrium: the share of its profit, or of a consumer's bill, that a player may still be able to gain in a mixture.", Values.ShareAboveZero)]
    public double MixedTolerance { get; init; } = 0.02;

    [Key(
        "Equilibrium: how many starting points and orders of play to try. Default: up to 8, as the effort allows.",
        Values.Count,
        Limit = Limits.Starts)]
    [JsonIgnore]
    public int Starts
    {
        get => GivenStarts ?? 1;
        init => GivenStarts = value;
    }

    [Key("Equilibrium: bounds the work on each point. 1 is about three minutes of two cores.", Values.Positive)]
    public double Effort { get; init; } = 1;

    /// <summary>Null unless <see cref="Starts"/> has been set.</summary>
    internal int? GivenStarts { get; private init; }

    /// <summary>The first two releases saved a 1 here for their default, so a 1 that was asked for is saved apart.</summary>
    [JsonInclude, JsonPropertyName("starts")]
    internal int? SavedStarts
    {
        get => GivenStarts == 1 ? null : GivenStarts;
        init => GivenStarts = value is null or 1 ? GivenStarts : value;
    }

    [JsonInclude]
    internal bool? OneStart
    {
        get => GivenStarts == 1 ? true : null;
        init => GivenStarts = value == true ? 1 : GivenStarts;
    }

    /// <summary>The step of lists and series. An hour, if the key is not valid.</summary>
    internal PeriodLength PeriodLength => Period is > 0 and < 60 && 60 % Period == 0 ? new(Period) : PeriodLength.Hour;

    void IChecked.Check(KeyPath path, Findings found)
    {
        int length = found.Window.Length;
        found.Require(Period is < 1 or > 60 || 60 % Period == 0, path["period"], Invariant($"is {Period}, but must be a divisor of 60, such as 5, 15 or 30"));
        found.Count(path["hours"], length, Limits.Hours, "periods in its series");
        found.Require(!(Hours <= Limits.Hours && Hours * PeriodLength.PerHour > Limits.Hours), path["hours"], Invariant($"makes more than the limit of {Limits.Hours:N0} periods"));
        found.Require(
            ClockChanges?.All(change => change is { Minutes: > -24 * 60 and < 24 * 60 }) != false,
            path,
            "a change of the clock must be by less than a day");
        bool starts = length == 0
            ? found.Require(FirstHour == 0, path["start"], "needs hourly lists or series to start in")
            : found.Number(path["start"], (double)FirstHour / PeriodLength.PerHour, new(0, (length - 1.0) / PeriodLength.PerHour));
        if (starts && length > 0 && (long?)Hours * PeriodLength.PerHour > length - FirstHour && Hours <= Limits.Hours)
        {
            found.Add(path["hours"], Invariant($"is {Hours}, but the lists and series share only {(length - FirstHour) * PeriodLength.Hours:0.##} hours from the start"));
        }
    }
}
