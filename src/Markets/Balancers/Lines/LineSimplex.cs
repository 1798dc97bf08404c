using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers.Lines;

internal enum LineOutcome
{
    Optimal,
    Infeasible,

    /// <summary>Rounding or cycling got in the way, and a general solver must decide.</summary>
    Doubtful,
}

/// <summary>
/// The cheapest offers that balance each island within the lines' limits, by the dual simplex method. It starts from the
/// merit order, and a line gets a row only while it binds. Where every offer has two bounds, any basis can start any prices.
/// </summary>
/// <param name="tolerance">The MW by which a bound may be missed.</param>
internal sealed class LineSimplex(ShiftFactors grid, double tolerance)
{
    private const double LeastHelp = 1e-9;
    private const double PriceNoise = 1e-8;

    private readonly BindingRows _rows = new(grid);
    private readonly Breakpoints _breakpoints = new();
    private readonly double[] _fixed = new double[grid.Width], _injections = new double[grid.Width], _effects = new double[grid.Width];
    private readonly double[] _rents = new double[grid.Buses + 1], _byRow = new double[grid.Buses + 1], _flows = new double[grid.Lines];
    private LineOffer[] _offers = new LineOffer[2 * grid.Buses];
    private int[] _free = new int[2 * grid.Buses];
    private int _count, _freeCount;

    /// <summary>By line. The caller sets the bounds.</summary>
    public LineOffer[] Lines { get; } = new LineOffer[grid.Lines];

    /// <summary>By bus.</summary>
    public double[] Prices { get; } = new double[grid.Width];

    /// <summary>After a solve without a solution: the MW that are still missing with every offer at its most helpful bound.</summary>
    public double Gap { get; private set; }

    /// <summary>In the order in which they were added.</summary>
    public Span<LineOffer> Offers => _offers.AsSpan(_rows.Islands, _count - _rows.Islands);

    /// <summary>Forgets all offers and the basis, so that an answer never depends on an earlier one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(ReadOnlySpan<double> injections)
    {
        injections.CopyTo(_fixed);
        (_count, _freeCount) = (0, 0);
        _rows.Reset();
        foreach (int[] island in grid.Islands)
        {
            Add(island[0], 0, 0, 0);
            _offers[_count - 1].IsBasic = true;
        }

        foreach (ref var line in Lines.AsSpan())
        {
            line.IsBasic = true;
        }
    }

    /// <summary>Starts with no injections from another's basis, in which empty offers hold the given prices by bus.</summary>
    public void StartLike(LineSimplex other, double[] prices)
    {
        (_count, _freeCount) = (0, 0);
        Array.Clear(_fixed);
        other.Lines.CopyTo(Lines, 0);
        _rows.Reset();
        for (int row = 0; row < other._rows.Count; row++)
        {
            int bus = other._offers[other._rows.Offers[row]].Bus;
            Add(bus, prices[bus], 0, 0);
            _offers[row].IsBasic = true;
            if (row >= _rows.Islands)
            {
                _rows.Add(other._rows.Lines[row], row);
            }
        }
    }

    /// <summary>Adds an offer whose bounds enclose zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int bus, double price, double lower, double upper)
    {
        if (_count == _offers.Length)
        {
            Array.Resize(ref _offers, 2 * _count);
            Array.Resize(ref _free, 2 * _count);
        }

        _free[_freeCount] = _count;
        _freeCount += lower < upper ? 1 : 0;
        _offers[_count++] = new() { Bus = bus, Price = price, Lower = lower, Upper = upper, AtUpper = -lower > upper };
    }

    /// <summary>Goes on from the last basis. Prices, and the bounds of offers that were not fixed, may have changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LineOutcome Solve()
    {
        for (int steps = 100 + 10 * grid.Buses; steps > 0 && _rows.TryFactor(_offers); steps--)
        {
            FollowPrices();
            int column = WorstOffer(), line = column < 0 ? WorstLine() : -1;
            if (column < 0 && line < 0)
            {
                return RowsHold() ? LineOutcome.Optimal : LineOutcome.Doubtful;
            }

            if (!TryPivot(column, line))
            {
                return LineOutcome.Infeasible;
            }
        }

        return LineOutcome.Doubtful;
    }

    /// <summary>Leaves only the optima feasible, by fixing every offer and line that has a price in this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepOptimal()
    {
        int kept = 0;
        foreach (int index in _free.AsSpan(0, _freeCount))
        {
            ref var offer = ref _offers[index];
            if (offer.IsBasic || Math.Abs(offer.Price - Prices[offer.Bus]) <= LinearProgram.LeastPrice)
            {
                _free[kept++] = index;
            }
            else
            {
                _fixed[offer.Bus] += offer.Lower = offer.Upper = offer.Value;
            }
        }

        _freeCount = kept;
        for (int row = _rows.Islands; row < _rows.Count; row++)
        {
            ref var line = ref Lines[_rows.Lines[row]];
            if (Math.Abs(_rents[row]) > LinearProgram.LeastPrice)
            {
                line.Lower = line.Upper = line.Bound;
            }
        }
    }

    /// <summary>Finds the basis's prices, puts all else at the bound that they call for, and lets the marginal offers make up the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowPrices()
    {
        var (offers, injections, prices) = (_offers, _injections, Prices);
        for (int column = 0; column < _rows.Count; column++)
        {
            _rents[column] = offers[_rows.Offers[column]].Price;
        }

        _rows.Spread(_rents, prices);
        Array.Copy(_fixed, injections, injections.Length);
        foreach (int index in _free.AsSpan(0, _freeCount))
        {
            ref var offer = ref offers[index];
            if (!offer.IsBasic)
            {
                injections[offer.Bus] += offer.Value = Place(ref offer, offer.Price - prices[offer.Bus]);
            }
        }

        for (int row = 0; row < _rows.Count; row++)
        {
            _byRow[row] = (row < _rows.Islands ? 0 : Place(ref Lines[_rows.Lines[row]], _rents[row])) - _rows.Measure(row, injections);
        }

        _rows.Solve(_byRow);
        for (int column = 0; column < _rows.Count; column++)
        {
            ref var offer = ref offers[_rows.Offers[column]];
            injections[offer.Bus] += offer.Value = _byRow[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Place(ref LineOffer offer, double loss)
    {
        offer.AtUpper = loss < (offer.AtUpper ? PriceNoise : -PriceNoise);
        return offer.Bound;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Excess(in LineOffer offer) => offer.Value > offer.Upper ? offer.Value - offer.Upper : offer.Lower - offer.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WorstOffer()
    {
        var (worst, most) = (-1, tolerance);
        for (int column = 0; column < _rows.Count; column++)
        {
            double excess = Excess(_offers[_rows.Offers[column]]);
            (worst, most) = excess > most ? (column, excess) : (worst, most);
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WorstLine()
    {
        Array.Copy(_injections, _effects, _effects.Length);
        grid.Flow(_effects, _flows);
        var (worst, most, lines) = (-1, tolerance, Lines);
        for (int index = 0; index < lines.Length; index++)
        {
            ref var line = ref lines[index];
            line.Value = _flows[index];
            if (Excess(line) > most && line.IsBasic)
            {
                (worst, most) = (index, Excess(line));
            }
        }

        return worst;
    }

    /// <summary>Checks the small matrix's answer against the whole network's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RowsHold()
    {
        bool hold = true;
        for (int row = 0; row < _rows.Count; row++)
        {
            hold &= Math.Abs(row < _rows.Islands ? _rows.Measure(row, _injections) : Lines[_rows.Lines[row]].Value - Lines[_rows.Lines[row]].Bound) <= 10 * tolerance;
        }

        return hold;
    }

    /// <summary>Brings a marginal offer, or else a line, back to its bound. Whatever does so most cheaply is used up in turn, and the last becomes marginal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPivot(int column, int line)
    {
        ref var leaving = ref column >= 0 ? ref _offers[_rows.Offers[column]] : ref Lines[line];
        leaving.AtUpper = leaving.Value > leaving.Upper;
        ListHelpers(column, line, leaving.AtUpper ? -1 : 1);
        for (Gap = Excess(leaving); _breakpoints.TryTake(out int index);)
        {
            ref var entering = ref index >= 0 ? ref _offers[index] : ref Lines[_rows.Lines[~index]];
            Gap -= Math.Abs(entering.Help) * (entering.Upper - entering.Lower);
            if (Gap > tolerance)
            {
                entering.AtUpper = !entering.AtUpper;
                continue;
            }

            (leaving.IsBasic, entering.IsBasic) = (false, true);
            Exchange(column, line, index);
            return true;
        }

        return false;
    }

    /// <param name="sign">+1 if what leaves must rise.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListHelpers(int column, int line, double sign)
    {
        var (offers, prices, effects, direct) = (_offers, Prices, _effects, line < 0 ? null : grid.OfLine(line));
        for (int other = 0; other < _rows.Count; other++)
        {
            _byRow[other] = direct?[offers[_rows.Offers[other]].Bus] ?? (other == column ? 1 : 0);
        }

        _rows.Spread(_byRow, effects);
        _breakpoints.Clear(_freeCount + _rows.Count);
        foreach (int index in _free.AsSpan(0, _freeCount))
        {
            ref var offer = ref offers[index];
            Consider(ref offer, index, sign * ((direct is null ? 0 : direct[offer.Bus]) - effects[offer.Bus]), offer.Price - prices[offer.Bus]);
        }

        for (int row = _rows.Islands; row < _rows.Count; row++)
        {
            Consider(ref Lines[_rows.Lines[row]], ~row, sign * _byRow[row], _rents[row]);
        }

        _breakpoints.Arrange();
    }

    // The small addition prefers the stronger of equally cheap helpers, which keeps the matrix well conditioned.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(ref LineOffer offer, int index, double help, double loss)
    {
        offer.Help = help;
        if ((offer.AtUpper ? -help : help) > LeastHelp && !offer.IsBasic)
        {
            _breakpoints.Add(index, (Math.Abs(loss) + 1e-10) / Math.Abs(help));
        }
    }

    /// <param name="entering">An offer, or the complement of a line's row.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exchange(int column, int line, int entering)
    {
        switch (column >= 0, entering >= 0)
        {
            case (true, true):
                _rows.Offers[column] = entering;
                break;
            case (true, false):
                _rows.Remove(~entering, column);
                break;
            case (false, true):
                _rows.Add(line, entering);
                break;
            default:
                _rows.SetLine(~entering, line);
                break;
        }
    }
}
