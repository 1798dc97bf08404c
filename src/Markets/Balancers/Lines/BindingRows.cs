using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Balancers.Lines;

/// <summary>
/// A basis: each island's balance and the lines that are held at a limit, with as many marginal offers to keep them so.
/// Its matrix is small and is factored afresh at each step, so no rounding builds up. Sums run in four lanes on every processor.
/// </summary>
internal sealed class BindingRows
{
    private const double LeastPivot = 1e-11;

    private readonly ShiftFactors _grid;
    private readonly double[][] _factors;
    private readonly int[] _swaps;
    private double[] _matrix = [];

    public BindingRows(ShiftFactors grid)
    {
        (_grid, Islands) = (grid, grid.Islands.Length);
        (_factors, _swaps, Lines, Offers) = (new double[grid.Buses + 1][], new int[grid.Buses + 1], new int[grid.Buses + 1], new int[grid.Buses + 1]);
        for (int island = 0; island < Islands; island++)
        {
            double[] members = _factors[island] = new double[grid.Width];
            Array.ForEach(grid.Islands[island], bus => members[bus] = 1);
        }
    }

    /// <summary>The first rows are the islands'.</summary>
    public int Islands { get; }

    public int Count { get; private set; }

    /// <summary>By row, after the islands.</summary>
    public int[] Lines { get; }

    /// <summary>By column: the marginal offer.</summary>
    public int[] Offers { get; }

    /// <summary>No line binds, and offer i is marginal in island i.</summary>
    public void Reset()
    {
        Count = Islands;
        for (int island = 0; island < Islands; island++)
        {
            Offers[island] = island;
        }
    }

    public void SetLine(int row, int line) => (Lines[row], _factors[row]) = (line, _grid.OfLine(line));

    public void Add(int line, int offer)
    {
        Offers[Count] = offer;
        SetLine(Count++, line);
    }

    public void Remove(int row, int column)
    {
        Count--;
        (Lines[row], _factors[row], Offers[column]) = (Lines[Count], _factors[Count], Offers[Count]);
    }

    /// <returns>False if the matrix is singular.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor(LineOffer[] offers)
    {
        int size = Count;
        double[] matrix = _matrix = _matrix.Length < size * size ? new double[4 * size * size] : _matrix;
        for (int column = 0; column < size; column++)
        {
            for (int row = 0, bus = offers[Offers[column]].Bus; row < size; row++)
            {
                matrix[row * size + column] = _factors[row][bus];
            }
        }

        for (int step = 0; step < size; step++)
        {
            int best = step;
            for (int row = step + 1; row < size; row++)
            {
                best = Math.Abs(matrix[row * size + step]) > Math.Abs(matrix[best * size + step]) ? row : best;
            }

            _swaps[step] = best;
            for (int column = 0; best != step && column < size; column++)
            {
                (matrix[step * size + column], matrix[best * size + column]) = (matrix[best * size + column], matrix[step * size + column]);
            }

            if (!(Math.Abs(matrix[step * size + step]) > LeastPivot))
            {
                return false;
            }

            for (int row = step + 1, rest = size - step - 1; row < size; row++)
            {
                double multiple = matrix[row * size + step] /= matrix[step * size + step];
                AddMultiple(matrix.AsSpan(row * size + step + 1, rest), -multiple, matrix.AsSpan(step * size + step + 1, rest));
            }
        }

        return size <= _grid.Buses;
    }

    /// <summary>Turns what each row lacks into what each marginal offer must give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] values)
    {
        var (size, matrix) = (Count, _matrix);
        for (int row = 0; row < size; row++)
        {
            (values[row], values[_swaps[row]]) = (values[_swaps[row]], values[row]);
            values[row] -= Dot(matrix.AsSpan(row * size, row), values);
        }

        for (int row = size - 1; row >= 0; row--)
        {
            values[row] = (values[row] - Dot(matrix.AsSpan(row * size + row + 1, size - row - 1), values.AsSpan(row + 1))) / matrix[row * size + row];
        }
    }

    /// <summary>Turns a figure for each marginal offer into weights of the rows that give it there, and says what they give at every bus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(double[] values, double[] byBus)
    {
        var (size, matrix) = (Count, _matrix);
        for (int row = 0; row < size; row++)
        {
            values[row] /= matrix[row * size + row];
            AddMultiple(values.AsSpan(row + 1, size - row - 1), -values[row], matrix.AsSpan(row * size + row + 1));
        }

        for (int row = size - 1; row >= 0; row--)
        {
            AddMultiple(values.AsSpan(0, row), -values[row], matrix.AsSpan(row * size));
            (values[row], values[_swaps[row]]) = (values[_swaps[row]], values[row]);
        }

        Array.Clear(byBus);
        for (int row = 0; row < size; row++)
        {
            AddMultiple(byBus, values[row], _factors[row]);
        }
    }

    /// <summary>An island's net injection, or a line's flow.</summary>
    public double Measure(int row, double[] injections) => Dot(_factors[row], injections);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiple(Span<double> sum, double multiple, ReadOnlySpan<double> terms)
    {
        if (multiple == 0)
        {
            return;
        }

        var sums = MemoryMarshal.Cast<double, Vector256<double>>(sum);
        var fours = MemoryMarshal.Cast<double, Vector256<double>>(terms);
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += fours[index] * multiple;
        }

        for (int index = 4 * sums.Length; index < sum.Length; index++)
        {
            sum[index] += terms[index] * multiple;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector256<double>>(right);
        var lanes = Vector256<double>.Zero;
        for (int index = 0; index < lefts.Length; index++)
        {
            lanes += lefts[index] * rights[index];
        }

        double sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (int index = 4 * lefts.Length; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }
}
