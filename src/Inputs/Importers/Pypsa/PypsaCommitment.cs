namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>The cells that tie a generator's periods together. PyPSA counts snapshots, and shares of the rating.</summary>
/// <param name="rating">MW.</param>
/// <param name="least">MW, and for a committable generator only while it is on.</param>
internal sealed class PypsaCommitment(PypsaSource source, Component generator, double rating, BySnapshot least, BySnapshot most)
{
    /// <summary>The hours off of a unit that has only just stopped.</summary>
    private const double Moment = 1e-6;

    private const double Rounding = 1e-9;

    private readonly double? _rampUp = RampOf(source, generator, "ramp_limit_up", rating, most);
    private readonly double? _rampDown = RampOf(source, generator, "ramp_limit_down", rating, most);

    public bool IsCommittable { get; } = generator.Flag("committable");

    public bool LinksPeriods => IsCommittable || (_rampUp ?? _rampDown) is not null;

    private StudyPeriods Periods => source.Periods;

    public List<Cell> Cells(string id)
    {
        if (!LinksPeriods)
        {
            return [];
        }

        if (Periods.Repeats > 1)
        {
            source.Notes.Unsupported(generator, "Ramps and commitment, where a snapshot is longer than a period can be");
            return [];
        }

        if (most.SteepestFall > _rampDown || (IsCommittable && !most.IsConstant && most.Zip(least, Room).Least < 0))
        {
            Note("Here a fall in p_max_pu overrules ramps and minimum times, and a unit with no capacity is off, so the cost may differ");
        }

        double perHour = 60.0 / Periods.Minutes;
        List<Cell> ramps = [("ramp_up", _rampUp * perHour), ("ramp_down", _rampDown * perHour)];
        return IsCommittable ? [.. ramps, .. Commitment(id), .. InitialState()] : [.. ramps, ("initial_output", InitialOutput(0))];
    }

    /// <summary>Negative where the unit cannot be on.</summary>
    private static double Room(double most, double least) => most > 0 ? most - least : -1;

    /// <returns>MW in a snapshot, or null if that cannot bind.</returns>
    private static double? RampOf(PypsaSource source, Component generator, string attribute, double rating, BySnapshot most) =>
        source.Notes.Constant(generator, attribute, double.NaN) * rating is var ramp && ramp < most.Most ? ramp : null;

    private List<Cell> Commitment(string id)
    {
        if (!least.IsConstant && (_rampUp ?? _rampDown) is not null)
        {
            Note("Here ramps act on the output above a minimum that varies, so the cost may differ");
        }

        double? Hours(string attribute) => generator.Number(attribute, 0) is > 1 and var count ? count * Periods.SnapshotHours : null;
        double? Cost(string attribute) => generator.Number(attribute, 0) is not 0 and var cost ? cost / Periods.ObjectiveScale : null;
        return
        [
            source.Series.Cell("min_output", id, least),
            source.Series.Cell("no_load_cost", id, generator.Series("stand_by_cost", 0)),
            ("start_cost", Cost("start_up_cost")),
            ("stop_cost", Cost("shut_down_cost")),
            ("min_up", Hours("min_up_time")),
            ("min_down", Hours("min_down_time")),
            ("start_output", EdgeOutput("ramp_limit_start_up", _rampUp)),
            ("stop_output", EdgeOutput("ramp_limit_shut_down", _rampDown)),
        ];
    }

    /// <summary>The most in the first, or the last, snapshot on.</summary>
    private double? EdgeOutput(string attribute, double? ramp)
    {
        double limit = generator.Number(attribute, 1) * rating;
        if (limit > least.Least + ramp + Rounding * rating)
        {
            Note("Here a unit starts and stops within one ramp of its minimum. In PyPSA it may go as far as ramp_limit_start_up and "
                + "ramp_limit_shut_down say, and must come within one ramp of them, so the cost may differ");
        }

        if (limit < least.Most - Rounding * rating)
        {
            source.Notes.Unsupported(generator, $"A {attribute} below p_min_pu");
            return null;
        }

        return limit < most.Most ? Math.Max(limit, least.Most) : null;
    }

    private Cell[] InitialState()
    {
        double up = generator.Number("up_time_before", 1);
        double down = generator.Number("down_time_before", 0);
        if (up <= 0)
        {
            return [("initial_output", 0), ("initial_hours", down > 0 ? -down * Periods.SnapshotHours : null)];
        }

        if (down > 0 && down < generator.Number("min_down_time", 0))
        {
            Note("With both up_time_before and down_time_before, PyPSA stops a unit at once. Here it has just stopped, at no cost");
            return [("initial_output", 0), ("initial_hours", -Moment)];
        }

        return [("initial_output", InitialOutput(least[0])), ("initial_hours", up * Periods.SnapshotHours)];
    }

    private double? InitialOutput(double lowest)
    {
        double stated = generator.Number("p_init", double.NaN);
        if (double.IsNaN(stated))
        {
            return null;
        }

        double output = Math.Min(Math.Max(stated, lowest), most.Most);
        if (output != stated)
        {
            Note("A p_init beyond the unit's range is taken to its nearer end");
        }

        return output;
    }

    private void Note(string what) => source.Notes.Assumed(what, generator.Name);
}
