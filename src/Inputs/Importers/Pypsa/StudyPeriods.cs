using System.Numerics;
using static System.FormattableString;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>How snapshots become periods. It is a snapshot's weighting, and not its time, that PyPSA takes for its length.</summary>
internal sealed class StudyPeriods
{
    private const int HoursInWeek = 168;

    public StudyPeriods(PypsaFolder folder, ImportNotes notes)
    {
        var snapshots = folder.Snapshots;
        var origin = folder.OriginOf("snapshots");
        bool hasStores = folder.Components("storage_units").Count > 0;
        var objective = snapshots.ObjectiveWeighting;

        // The objective's weighting may also count how often a typical day comes, so it is a length only if the times say so.
        bool goesByObjective = !hasStores && (!snapshots.StoreWeighting.IsConstant || AreApart(snapshots.Times, 60 * objective[0]));
        var length = goesByObjective ? objective : snapshots.StoreWeighting;
        bool isEven = objective.IsConstant && length.IsConstant && objective[0] > 0;
        double minutes = Math.Round(60 * length[0]);
        bool isWhole = minutes >= 1 && Math.Abs(minutes - 60 * length[0]) < 1e-3;
        if (!isEven || (hasStores && !isWhole))
        {
            notes.Unsupported(origin, "Uneven weightings of snapshots, or any but whole minutes", "snapshots.csv");
        }

        minutes = isEven && isWhole ? minutes : 60;
        Minutes = (int)BigInteger.GreatestCommonDivisor((long)minutes, 60);
        if (snapshots.Count * minutes / Minutes > Limits.Hours)
        {
            throw origin.Refuse($"at their weightings the snapshots make more than the limit of {Limits.Hours:N0} periods");
        }

        Repeats = (int)minutes / Minutes;
        Count = snapshots.Count * Repeats;
        ObjectiveScale = isEven && Math.Abs(objective[0] - SnapshotHours) > 1e-4 ? objective[0] / SnapshotHours : 1;

        // A series with times is read in whole hours.
        bool fillsHours = snapshots.Times is [{ Minute: 0, Second: 0 }, ..] && Count * Minutes % 60 == 0;
        Start = fillsHours && AreApart(snapshots.Times, minutes) ? snapshots.Times![0] : null;
    }

    /// <summary>The length of a period.</summary>
    public int Minutes { get; }

    /// <summary>How many periods a snapshot becomes.</summary>
    public int Repeats { get; }

    public int Count { get; }

    public double SnapshotHours => Minutes * Repeats / 60.0;

    /// <summary>PyPSA's objective over the study's cost.</summary>
    public double ObjectiveScale { get; }

    /// <summary>Null unless the snapshots are times that follow each other at their length, and fill whole hours.</summary>
    public DateTime? Start { get; }

    public int HorizonHours => Math.Min(Hours, HoursInWeek);

    private int Hours => (int)Math.Ceiling(Count * Minutes / 60.0);

    public IEnumerable<string> Assumptions()
    {
        string horizons = Hours > HoursInWeek
            ? "What links periods clears a week at a time, without knowing the next, so the cost may be above PyPSA's objective."
            : "What links periods clears in one horizon.";
        string repeats = Repeats > 1 ? Invariant($", as {Repeats} equal periods") : "";
        yield return Invariant($"A snapshot lasts {Minutes * Repeats} minutes{repeats}. {horizons}");
        if (Start is null)
        {
            yield return "The snapshots are not times that fill whole hours at that length, so the study's periods have none.";
        }

        if (ObjectiveScale != 1)
        {
            yield return Invariant($"PyPSA's objective is {ObjectiveScale:G6} times the study's cost, by its weighting. ")
                + "Start and stop costs, which it does not weight, are divided by that.";
        }
    }

    private static bool AreApart(DateTime[]? times, double minutes) =>
        times?.Zip(times.Skip(1)).All(pair => Math.Abs((pair.Second - pair.First).TotalMinutes - minutes) < 1e-3) == true;
}
