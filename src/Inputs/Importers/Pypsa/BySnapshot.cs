namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>A figure with one value for each snapshot, or one for all.</summary>
internal sealed class BySnapshot
{
    private readonly double[] _values;

    public BySnapshot(params double[] values) => _values = values.AsSpan().ContainsAnyExcept(values[0]) ? values : [values[0]];

    public bool IsConstant => _values.Length == 1;

    public double Least => _values.Min();

    public double Most => _values.Max();

    /// <summary>The most by which it falls from one snapshot to the next.</summary>
    public double SteepestFall => _values.Zip(_values.Skip(1), (before, value) => before - value).Append(0).Max();

    public double this[int snapshot] => _values[IsConstant ? 0 : snapshot];

    /// <summary>Whether it always has this value, which may be NaN.</summary>
    public bool Is(double value) => IsConstant && _values[0].Equals(value);

    public BySnapshot Select(Func<double, double> change) => new([.. _values.Select(change)]);

    public BySnapshot Zip(BySnapshot other, Func<double, double, double> join) =>
        new([.. Enumerable.Range(0, Math.Max(_values.Length, other._values.Length)).Select(place => join(this[place], other[place]))]);

    /// <summary>Nothing of an unlimited rating is nothing.</summary>
    public BySnapshot Times(double factor) => Select(value => value == 0 ? 0 : value * factor);

    public BySnapshot PositivePart() => Select(value => Math.Max(value, 0));
}
