using System.Runtime.CompilerServices;

namespace Windfall.Markets.Solving.Simplex;

/// <summary>A basic solution of a <see cref="Tableau"/>, and the bounded dual and primal simplex steps that move it towards the least cost.</summary>
internal sealed class Vertex(Tableau tableau, BasisStatus[] basis)
{
    public const double CostTolerance = 1e-9;

    /// <summary>How far a value may lie outside a bound: this much, and <see cref="RelativeTolerance"/> of its size.</summary>
    public const double Tolerance = 1e-9;

    public const double RelativeTolerance = 1e-14;

    private readonly double[][] _sides = [new double[basis.Length], new double[basis.Length]];
    private readonly double[] _basicValues = new double[tableau.Height];
    private readonly Candidate[] _candidates = new Candidate[tableau.Nonbasic.Length];

    /// <summary>By unknown.</summary>
    public double[] Lower => _sides[(int)BasisStatus.AtLower];

    /// <summary>By unknown.</summary>
    public double[] Upper => _sides[(int)BasisStatus.AtUpper];

    /// <summary>By unknown. The basic ones are up to date only after <see cref="Publish"/>.</summary>
    public double[] Values { get; } = new double[basis.Length];

    /// <summary>Puts each nonbasic unknown at the bound that its cost favours, and works out the basic ones.</summary>
    /// <returns>False if a cost had to be set to zero because it favours a bound that does not exist.</returns>
    public bool Place()
    {
        bool costsHold = true;
        var (nonbasic, slopes, sides, values, status) = (tableau.Nonbasic, tableau.ReducedCosts, _sides, Values, basis);
        for (int column = 0; column < nonbasic.Length; column++)
        {
            // No branch here depends on the side, which the processor could not predict.
            var (unknown, slope) = (nonbasic[column], slopes[column]);
            int side = (slope < -CostTolerance ? 1 : 0) | ((slope <= CostTolerance ? 1 : 0) & (int)status[unknown]);
            double value = sides[side][unknown];
            if (double.IsInfinity(value))
            {
                (slopes[column], costsHold, side) = (0, costsHold && Math.Abs(slope) <= CostTolerance, 1 - side);
                value = double.IsFinite(sides[side][unknown]) ? sides[side][unknown] : 0;
            }

            (values[unknown], status[unknown]) = (value, (BasisStatus)side);
        }

        tableau.Evaluate(Values, _basicValues);
        return costsHold;
    }

    /// <returns>The row that lies furthest outside its bounds, or −1.</returns>
    public int MostViolatedRow()
    {
        var (worst, largest, basic, lower, upper) = (-1, 0.0, tableau.Basic, Lower, Upper);
        for (int row = 0; row < basic.Length; row++)
        {
            double value = _basicValues[row];
            double violation = double.MaxNative(lower[basic[row]] - value, value - upper[basic[row]]);
            if (violation > largest && violation > ToleranceAt(value))
            {
                (worst, largest) = (row, violation);
            }
        }

        return worst;
    }

    /// <summary>Brings a violated row to its bound at the least cost. Columns that reach their other bound first are flipped on the way.</summary>
    /// <returns>False if no column can.</returns>
    public bool DualStep(int row)
    {
        int leaving = tableau.Basic[row];
        bool toUpper = _basicValues[row] > Upper[leaving];
        double target = toUpper ? Upper[leaving] : Lower[leaving];
        for (var candidates = CandidatesToMove(row, toUpper ? -1 : 1); !candidates.IsEmpty; candidates = candidates[..^1])
        {
            ref var cheapest = ref Cheapest(candidates);
            int unknown = tableau.Nonbasic[cheapest.Column];
            double step = (target - _basicValues[row]) / tableau[row, cheapest.Column];
            if ((Math.Abs(step) - (Upper[unknown] - Lower[unknown])) * cheapest.Size <= ToleranceAt(target))
            {
                Exchange(row, cheapest.Column, step, toUpper);
                return true;
            }

            Flip(cheapest.Column, step > 0);
            cheapest = candidates[^1];
        }

        return false;
    }

    /// <returns>The column that lowers the cost fastest, or −1.</returns>
    public int BestColumn()
    {
        var (best, steepest) = (-1, CostTolerance);
        for (int column = 0; column < tableau.Nonbasic.Length; column++)
        {
            double slope = tableau.ReducedCosts[column];
            if (Math.Abs(slope) > steepest && CanMove(tableau.Nonbasic[column], slope < 0))
            {
                (best, steepest) = (column, Math.Abs(slope));
            }
        }

        return best;
    }

    /// <summary>Moves a column downhill until it, or a basic unknown, meets a bound.</summary>
    /// <returns>False if nothing stops it.</returns>
    public bool PrimalStep(int column)
    {
        int entering = tableau.Nonbasic[column];
        int direction = tableau.ReducedCosts[column] < 0 ? 1 : -1;
        double range = direction > 0 ? Upper[entering] - Values[entering] : Values[entering] - Lower[entering];
        var entries = tableau.ColumnAt(column)[..tableau.Basic.Length];

        // Harris's test: of the rows that block within the tolerance, the one with the largest entry leaves.
        double reach = range;
        for (int row = 0; row < entries.Length; row++)
        {
            if (Math.Abs(entries[row]) > Tableau.LeastPivot)
            {
                reach = Math.Min(reach, (RoomOf(row, direction * entries[row] > 0) + ToleranceAt(0) / 2) / Math.Abs(entries[row]));
            }
        }

        if (reach == range)
        {
            Flip(column, direction > 0);
            return double.IsFinite(range);
        }

        var (leaving, largest) = (-1, Tableau.LeastPivot);
        for (int row = 0; row < entries.Length; row++)
        {
            if (Math.Abs(entries[row]) > largest && RoomOf(row, direction * entries[row] > 0) / Math.Abs(entries[row]) <= reach)
            {
                (leaving, largest) = (row, Math.Abs(entries[row]));
            }
        }

        bool toUpper = direction * entries[leaving] > 0;
        Exchange(leaving, column, direction * RoomOf(leaving, toUpper) / largest, toUpper);
        return true;
    }

    public void Publish()
    {
        for (int row = 0; row < tableau.Basic.Length; row++)
        {
            Values[tableau.Basic[row]] = _basicValues[row];
        }
    }

    private static double ToleranceAt(double value) => Tolerance + RelativeTolerance * Math.Abs(value);

    /// <summary>Harris's test: of the columns whose ratio is least within the tolerance, the one with the largest entry.</summary>
    private static ref Candidate Cheapest(Span<Candidate> candidates)
    {
        double reach = double.PositiveInfinity;
        foreach (ref var candidate in candidates)
        {
            reach = double.MinNative(reach, candidate.LooseRatio);
        }

        var (best, largest) = (0, 0.0);
        for (int index = 0; index < candidates.Length; index++)
        {
            if (candidates[index].Ratio <= reach && candidates[index].Size > largest)
            {
                (best, largest) = (index, candidates[index].Size);
            }
        }

        return ref candidates[best];
    }

    private Span<Candidate> CandidatesToMove(int row, int direction)
    {
        int count = 0;
        for (int column = 0; column < tableau.Nonbasic.Length; column++)
        {
            double entry = direction * tableau[row, column];
            if (Math.Abs(entry) > Tableau.LeastPivot && CanMove(tableau.Nonbasic[column], entry > 0))
            {
                double ratio = double.MaxNative(tableau.ReducedCosts[column] / entry, 0);
                _candidates[count++] = new(column, Math.Abs(entry), ratio, ratio + CostTolerance / 2 / Math.Abs(entry));
            }
        }

        return _candidates.AsSpan(0, count);
    }

    private bool CanMove(int unknown, bool up) => up ? Values[unknown] < Upper[unknown] : Values[unknown] > Lower[unknown];

    private double RoomOf(int row, bool up) =>
        Math.Max(up ? Upper[tableau.Basic[row]] - _basicValues[row] : _basicValues[row] - Lower[tableau.Basic[row]], 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flip(int column, bool toUpper)
    {
        int unknown = tableau.Nonbasic[column];
        double bound = toUpper ? Upper[unknown] : Lower[unknown];
        tableau.AddColumn(column, bound - Values[unknown], _basicValues);
        Rest(unknown, bound, toUpper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int row, int column, double step, bool toUpper)
    {
        var (leaving, entering) = (tableau.Basic[row], tableau.Nonbasic[column]);
        tableau.AddColumn(column, step, _basicValues);
        _basicValues[row] = Values[entering] + step;
        basis[entering] = BasisStatus.Basic;
        Rest(leaving, toUpper ? Upper[leaving] : Lower[leaving], toUpper);
        tableau.Pivot(row, column);
    }

    private void Rest(int unknown, double value, bool atUpper) =>
        (Values[unknown], basis[unknown]) = (value, atUpper ? BasisStatus.AtUpper : BasisStatus.AtLower);

    private readonly record struct Candidate(int Column, double Size, double Ratio, double LooseRatio);
}
