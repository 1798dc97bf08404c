using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Solving.Simplex;

internal enum BasisStatus : byte
{
    AtLower = 0,
    AtUpper = 1,
    Basic = 2,
}

/// <summary>
/// A dense simplex tableau: each basic unknown as a sum of the nonbasic ones. The unknowns are the program's variables,
/// then the value of each of its rows. Vector arithmetic is lane by lane, so the bits do not depend on the processor.
/// </summary>
internal sealed class Tableau
{
    /// <summary>The smallest entry that may be pivoted on.</summary>
    public const double LeastPivot = 1e-9;

    /// <summary>Below this an entry is what cancellation left of a zero.</summary>
    public const double Negligible = 1e-14;

    /// <summary>Fresh memory costs more than building the tableau in it, and a game builds one after another of the same size.</summary>
    [ThreadStatic]
    private static AlignedArray? _spare;

    private readonly AlignedArray _cells;
    private readonly Term[] _weights;
    private readonly int[] _changing;

    public Tableau(int variables, int rows)
    {
        Height = AlignedArray.WholeVectors(rows);
        (_cells, _spare) = _spare is { } spare && spare.Span.Length == variables * Height ? (spare, null) : (new AlignedArray(variables * Height), _spare);
        (_weights, _changing) = (new Term[Math.Max(variables, rows)], new int[Height / Column.Lanes]);
        (Basic, Nonbasic, ReducedCosts) = (new int[rows], new int[variables], new double[variables]);
    }

    /// <summary>The rows, padded to whole vectors.</summary>
    public int Height { get; }

    /// <summary>By row: its unknown.</summary>
    public int[] Basic { get; }

    /// <summary>By column: its unknown.</summary>
    public int[] Nonbasic { get; }

    /// <summary>By column: the slope of the cost.</summary>
    public double[] ReducedCosts { get; }

    /// <summary>Pivots since the tableau was built, each of which adds rounding error.</summary>
    public int Age { get; private set; }

    public double this[int row, int column] => _cells[column * Height + row];

    public Span<double> ColumnAt(int column) => _cells.Span.Slice(column * Height, Height);

    /// <summary>Hands its memory on. It must not be used again.</summary>
    public void Release() => _spare = _cells;

    /// <summary>Builds the tableau of a basis from the program's rows. A singular basis is mended in <paramref name="basis"/>.</summary>
    public void Build(ReadOnlySpan<Row> rows, BasisStatus[] basis)
    {
        _cells.Span.Clear();
        foreach (var row in rows)
        {
            Basic[row.Index] = Nonbasic.Length + row.Index;
            foreach (var (variable, coefficient) in row.Terms)
            {
                ColumnAt(variable)[row.Index] = coefficient;
            }
        }

        for (int column = 0; column < Nonbasic.Length; column++)
        {
            Nonbasic[column] = column;
            if (basis[column] == BasisStatus.Basic)
            {
                int row = SteadiestRowToLeave(column, basis);
                if (row >= 0)
                {
                    Pivot(row, column);
                }
                else
                {
                    basis[column] = BasisStatus.AtLower;
                }
            }
        }

        foreach (int unknown in Basic)
        {
            basis[unknown] = BasisStatus.Basic;
        }

        Age = 0;
    }

    /// <summary>Works out the reduced costs from a cost for each unknown.</summary>
    public void Price(ReadOnlySpan<double> costs)
    {
        var rows = NonZero(Basic, costs);
        for (int column = 0; column < Nonbasic.Length; column++)
        {
            ReducedCosts[column] = costs[Nonbasic[column]] + LpSolution.Sum(rows, ColumnAt(column));
        }
    }

    /// <summary>Takes over the new terms of one of the program's rows.</summary>
    /// <param name="scratch">Room for a figure for each unknown.</param>
    /// <returns>False if the row is not basic.</returns>
    public bool TryRewrite(Row changed, Span<double> scratch)
    {
        int row = Array.IndexOf(Basic, Nonbasic.Length + changed.Index);
        if (row < 0)
        {
            return false;
        }

        scratch.Clear();
        foreach (var (variable, coefficient) in changed.Terms)
        {
            scratch[variable] = coefficient;
        }

        var rows = NonZero(Basic, scratch);
        for (int column = 0; column < Nonbasic.Length; column++)
        {
            var entries = ColumnAt(column);
            entries[row] = scratch[Nonbasic[column]] + LpSolution.Sum(rows, entries);
        }

        return true;
    }

    /// <summary>Works out each row's unknown from the values of the nonbasic unknowns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> values, Span<double> byRow)
    {
        var columns = NonZero(Nonbasic, values);
        var cells = MemoryMarshal.Cast<double, Vector512<double>>(_cells.Span);
        var sums = MemoryMarshal.Cast<double, Vector512<double>>(byRow);
        for (int at = 0; at < sums.Length; at += 2)
        {
            int next = Math.Min(at + 1, sums.Length - 1);
            var (first, second) = (Vector512<double>.Zero, Vector512<double>.Zero);
            foreach (var (column, value) in columns)
            {
                first += value * cells[column * sums.Length + at];
                second += value * cells[column * sums.Length + next];
            }

            (sums[at], sums[next]) = (first, second);
        }
    }

    /// <summary>Exchanges the row's unknown with the column's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pivot(int row, int column)
    {
        var entering = ColumnAt(column);
        double inverse = 1 / entering[row];
        var vectors = MemoryMarshal.Cast<double, Vector512<double>>(entering);
        int changing = 0;
        for (int at = 0; at < vectors.Length; at++)
        {
            vectors[at] = vectors[at] * inverse & Vector512.GreaterThanOrEqual(Vector512.Abs(vectors[at]), Vector512.Create(Negligible));
            _changing[changing] = at;
            changing += vectors[at] == Vector512<double>.Zero ? 0 : 1;
        }

        double slope = ReducedCosts[column] *= inverse;
        var cells = _cells.Span;
        for (int other = 0, start = 0; other < Nonbasic.Length; other++, start += Height)
        {
            double factor = -cells[start + row];
            if (factor != 0 && other != column)
            {
                factor = Math.Abs(factor) < Negligible ? 0 : factor;
                var target = MemoryMarshal.Cast<double, Vector512<double>>(cells.Slice(start, Height));
                foreach (int at in _changing.AsSpan(0, factor == 0 ? 0 : changing))
                {
                    target[at] += factor * vectors[at];
                }

                cells[start + row] = factor * inverse;
                ReducedCosts[other] += factor * slope;
            }
        }

        entering[row] = inverse;

        (Basic[row], Nonbasic[column]) = (Nonbasic[column], Basic[row]);
        Age++;
    }

    /// <summary>Adds a multiple of a column to <see cref="Height"/> values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddColumn(int column, double factor, Span<double> target)
    {
        var from = MemoryMarshal.Cast<double, Vector512<double>>(ColumnAt(column));
        var to = MemoryMarshal.Cast<double, Vector512<double>>(target)[..from.Length];
        var scale = Vector512.Create(factor);
        for (int at = 0; at < from.Length; at++)
        {
            to[at] += scale * from[at];
        }
    }

    /// <summary>The places of the unknowns whose figure is not zero, each with its figure.</summary>
    private ReadOnlySpan<Term> NonZero(int[] unknowns, ReadOnlySpan<double> figures)
    {
        var (weights, count) = (_weights, 0);
        for (int place = 0; place < unknowns.Length; place++)
        {
            double figure = figures[unknowns[place]];
            weights[count] = new(place, figure);
            count += figure == 0 ? 0 : 1;
        }

        return weights.AsSpan(0, count);
    }

    private int SteadiestRowToLeave(int column, BasisStatus[] basis)
    {
        var entries = ColumnAt(column);
        var (best, largest) = (-1, LeastPivot);
        for (int row = 0; row < Basic.Length; row++)
        {
            if (Math.Abs(entries[row]) > largest && basis[Basic[row]] != BasisStatus.Basic)
            {
                (best, largest) = (row, Math.Abs(entries[row]));
            }
        }

        return best;
    }
}
