using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>A part of an hour, in ticks from its start, and the row that holds for it, if there is one.</summary>
/// <param name="Stamp">Where that row lies, or would, in ticks from the start of the first hour.</param>
internal readonly record struct Stretch(long From, long To, int? Row, long Stamp);

/// <summary>The rows of a series, in time order, sorted into the hours that they span.</summary>
internal sealed class HourGrid
{
    private static readonly TimeSpan Step = TimeSpan.FromHours(1);

    private readonly long _step = Step.Ticks;
    private readonly List<TimedRow> _rows;
    private readonly bool _closesPeriods;

    /// <summary>By hour: its first row; one more entry marks the end.</summary>
    private readonly int[] _starts;

    /// <summary>By hour: whether its rows are evenly spaced, and how many regular periods it has.</summary>
    private readonly (bool IsEven, int Parts)[] _spacing;
    private bool? _hasRowForEachHour;

    /// <param name="closesPeriods">Whether each time is the last instant of its period, and not the first.</param>
    public HourGrid(List<TimedRow> rows, bool closesPeriods, Sheet sheet)
    {
        // An export of ends "from midnight" in quarter hours begins with midnight's own row, which is not an hour of data.
        bool opensWithEnd = closesPeriods && rows is [var first, var second, _, ..] && (first.Time.Ticks + 1) % _step == 0 && second.Time - first.Time < Step;
        (_rows, _closesPeriods) = (rows = opensWithEnd ? rows[1..] : rows, closesPeriods);
        Start = rows[0].Time.AddTicks(-(rows[0].Time.Ticks % _step));
        long span = TicksOf(rows.Count - 1) / _step + 1;
        if (span > Limits.Hours)
        {
            throw sheet.OriginOf(rows[^1].Row).Refuse($"this row lies {span:N0} hours after line {sheet.OriginOf(rows[0].Row).Line}, but the limit is {Limits.Hours:N0} hours");
        }

        _starts = new int[span + 1];
        rows.ForEach(row => _starts[(row.Time - Start).Ticks / _step + 1]++);
        for (int hour = 0; hour < span; hour++)
        {
            _starts[hour + 1] += _starts[hour];
        }

        _spacing = [.. Enumerable.Range(0, (int)span).Select(SpacingOf)];

        // Likewise an export of starts "up to midnight" often ends with one.
        Length = (int)span;
        if (Length > 1 && CountIn(Length - 1) == 1 && PartsOf(Length - 2) > 1 && rows[^1].Time.Ticks % _step == 0)
        {
            Length--;
        }
    }

    public DateTimeOffset Start { get; }

    public int Length { get; }

    public IReadOnlyList<TimedRow> Rows => _rows;

    /// <summary>Where each of <see cref="Rows"/> lies in its sheet.</summary>
    public int[] SheetRows => field ??= [.. _rows.Select(row => row.Row)];

    /// <summary>The lengths of the rows' regular periods.</summary>
    public IReadOnlyList<double> Minutes => field ??= [.. Enumerable.Range(0, Length).Where(IsComplete).Select(hour => Step.TotalMinutes * _rows[_starts[hour]].Repeats / PartsOf(hour)).Distinct()];

    /// <summary>An hour's start on the series' own clock.</summary>
    public DateTimeOffset TimeOf(int hour) => Start.AddTicks(hour * _step).ToOffset(_rows[Math.Min(_starts[hour], _rows.Count - 1)].Time.Offset);

    /// <summary>The hour's first row without a value, else its first row, else the row after the gap.</summary>
    public int RowOf(int hour, Func<int, bool> isMissing) =>
        _rows.GetRange(_starts[hour], CountIn(hour)).Select(row => row.Row).FirstOrDefault(isMissing, _rows[Math.Min(_starts[hour], _rows.Count - 1)].Row);

    /// <summary>Divides the energy of each row by the length of its period.</summary>
    public double[] ToPower(double[] energies)
    {
        double[] powers = new double[energies.Length];
        for (int hour = 0; hour < _spacing.Length; hour++)
        {
            bool isComplete = IsComplete(hour);
            for (int row = _starts[hour]; row < _starts[hour + 1]; row++)
            {
                double periodsInStep = !isComplete ? MostPartsAround(hour) : _spacing[hour].IsEven ? CountIn(hour) : (double)_step / HeldFor(row, hour);
                powers[row] = energies[row] * periodsInStep / _rows[row].Repeats;
            }
        }

        return powers;
    }

    /// <summary>The mean of each hour, weighted by time, or NaN if any part of it is missing.</summary>
    /// <param name="values">One for each of <see cref="Rows"/>.</param>
    public double[] Average(double[] values, bool interpolate)
    {
        if (!interpolate && (_hasRowForEachHour ??= _rows.Count == Length && Enumerable.Range(0, Length).All(hour => CountIn(hour) == 1 && IsComplete(hour))))
        {
            return values;
        }

        var line = interpolate ? LineThrough(values) : null;
        double[] means = new double[Length];
        for (int hour = 0; hour < Length; hour++)
        {
            means[hour] = !IsComplete(hour) ? double.NaN : _spacing[hour].IsEven ? Mean(values.AsSpan(_starts[hour], CountIn(hour))) : WeightedMean(values, hour);
            if (line is not null && double.IsNaN(means[hour]))
            {
                int parts = Math.Clamp(MostPartsAround(hour), 1, 60);
                long phase = TicksOf(0) % (_step / parts);
                means[hour] = Mean([.. Enumerable.Range(0, parts).Select(part => line.At(hour * _step + phase + part * _step / parts))]);
            }
        }

        return means;
    }

    public Interpolation LineThrough(double[] values) => new(Enumerable.Range(0, _rows.Count).Select(row => (double)TicksOf(row)), values);

    /// <summary>An hour, cut where its value changes. One that lacks rows is cut into its regular periods.</summary>
    public Stretch[] Stretches(int hour)
    {
        int first = _starts[hour], count = CountIn(hour);
        if (IsComplete(hour))
        {
            long Edge(int row) => _spacing[hour].IsEven ? (row - first) * _step / count : Boundary(row, hour) - hour * _step;
            return [.. RowsIn(hour).Select(row => new Stretch(Edge(row), Edge(row + 1), row, TicksOf(row)))];
        }

        int parts = Math.Clamp(MostPartsAround(hour), 1, 60);
        long length = _step / parts, phase = TicksOf(0) % length;
        var byPart = RowsIn(hour).ToLookup(row => (TicksOf(row) - hour * _step) * parts / _step, row => (int?)row);
        return [.. Enumerable.Range(0, parts).Select(part => new Stretch(part * _step / parts, (part + 1) * _step / parts, byPart[part].FirstOrDefault(), hour * _step + phase + part * length))];
    }

    /// <summary>Summing differences keeps the mean of equal values exact, so that an hour at full output stays within capacity.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        double excess = 0;
        foreach (double value in values)
        {
            excess += value - values[0];
        }

        return values[0] + excess / values.Length;
    }

    private double WeightedMean(double[] values, int hour) =>
        values[_starts[hour]] + RowsIn(hour).Sum(row => (values[row] - values[_starts[hour]]) * HeldFor(row, hour)) / _step;

    private long TicksOf(int row) => (_rows[row].Time - Start).Ticks;

    private int CountIn(int hour) => _starts[hour + 1] - _starts[hour];

    private IEnumerable<int> RowsIn(int hour) => Enumerable.Range(_starts[hour], CountIn(hour));

    private int PartsOf(int hour) => hour >= 0 && hour < _spacing.Length ? _spacing[hour].Parts : 0;

    private int MostPartsAround(int hour) => Math.Max(PartsOf(hour), Math.Max(PartsOf(hour - 1), PartsOf(hour + 1)));

    /// <summary>The ticks of its hour for which a row's value holds.</summary>
    private long HeldFor(int row, int hour) => Boundary(row + 1, hour) - Boundary(row, hour);

    private long Boundary(int next, int hour) => next == _starts[hour] ? hour * _step : next == _starts[hour + 1] ? (hour + 1) * _step : _closesPeriods ? TicksOf(next - 1) + 1 : TicksOf(next);

    /// <summary>Where rows are uneven, the regular period is the commonest distance between them in and around the hour.</summary>
    private (bool IsEven, int Parts) SpacingOf(int hour)
    {
        int count = CountIn(hour);
        if (count < 2 || RowsIn(hour).Skip(1).All(row => Math.Abs(TicksOf(row) - TicksOf(row - 1) - _step / count) <= _step / count / 10))
        {
            return (true, count);
        }

        int from = _starts[Math.Max(hour - 1, 0)], to = _starts[Math.Min(hour + 2, _starts.Length - 1)];
        var parts = Enumerable.Range(from + 1, to - from - 1).CountBy(row => (int)Math.Clamp(Math.Round((double)_step / (TicksOf(row) - TicksOf(row - 1))), 1, 3600));
        return (false, parts.MaxBy(same => (same.Value, same.Key)).Key);
    }

    /// <summary>No regular period may lack a row, and they must be as many as in a neighbouring hour, since a file may change its resolution midway.</summary>
    private bool IsComplete(int hour)
    {
        int parts = PartsOf(hour), before = PartsOf(hour - 1), after = PartsOf(hour + 1);
        if (parts == 0 || parts < (before == 0 || after == 0 ? Math.Max(before, after) : Math.Min(before, after)))
        {
            return false;
        }

        long period = _step / parts, uncovered = _closesPeriods ? (hour + 1) * _step - TicksOf(_starts[hour + 1] - 1) : TicksOf(_starts[hour]) - hour * _step;
        return _spacing[hour].IsEven || (uncovered <= period / 10 && RowsIn(hour).All(row => HeldFor(row, hour) <= period + period / 10));
    }
}
