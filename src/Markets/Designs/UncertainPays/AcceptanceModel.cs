using Google.OrTools.LinearSolver;
using Variable = Google.OrTools.LinearSolver.Variable;

namespace Windfall.Markets.Designs.UncertainPays;

/// <summary>
/// The acceptance rules as a mixed-integer program. Each price climbs its book's levels one gap at a time, so a
/// package's surplus and bill are linear in the climbs and need no large constant.
/// </summary>
internal sealed class AcceptanceModel : IDisposable
{
    private readonly OrderBooks _books;
    private readonly List<Variable> _binaries = [];
    private readonly BookPrice[] _ladders;
    private readonly Variable[] _live;
    private readonly LinearExpr[] _shares;

    public AcceptanceModel(OrderBooks books, string solver)
    {
        _books = books;
        Solver = Solver.CreateSolver(solver) ?? throw new ClearingException($"OR-Tools has no {solver} solver on this platform");
        Solver.SuppressOutput();
        _ladders = [.. OrderBooks.All.Select(book => AddLadder(books.Levels(book)))];
        _live = [.. books.Packages.Select(_ => AddBinary())];
        _shares = [.. books.Orders.Select(AddOrder)];
        foreach (var book in OrderBooks.All)
        {
            Solver.Add(SumOverOrders(order => order.Book == book ? order.Sign : 0) == -books.InjectedInto(book));
        }

        foreach (var (index, package) in books.Packages.Index())
        {
            AddPackage(package, _live[index]);
        }

        Welfare = SumOverOrders(order => -order.Sign * order.Price);
        PriceSum = _ladders.Select(ladder => ladder.Above(ladder.Levels[0]) + ladder.Levels[0]).ToArray().Sum();
    }

    public Solver Solver { get; }

    public LinearExpr Welfare { get; }

    public LinearExpr PriceSum { get; }

    /// <summary>The binaries of the last solution.</summary>
    public bool[] Pattern => [.. _binaries.Select(binary => binary.SolutionValue() > 0.5)];

    public bool[] Live => [.. _live.Select(live => live.SolutionValue() > 0.5)];

    public double[] Prices => [.. _ladders.Select(ladder => ladder.Value)];

    public void Fix(bool[] pattern)
    {
        foreach (var (binary, set) in _binaries.Zip(pattern))
        {
            binary.SetInteger(false);
            binary.SetBounds(set ? 1 : 0, set ? 1 : 0);
        }
    }

    /// <summary>Rules out the last solution's binaries, or every solution with its live packages, which all have its welfare.</summary>
    public void ExcludeLast(bool wholeLiveSet)
    {
        IEnumerable<Variable> binaries = wholeLiveSet ? _live : _binaries;
        Solver.Add(binaries.Select(binary => binary.SolutionValue() > 0.5 ? 1 - binary : 1 * binary).ToArray().Sum() >= 1);
    }

    public void Dispose() => Solver.Dispose();

    private Variable AddBinary()
    {
        _binaries.Add(Solver.MakeBoolVar(""));
        return _binaries[^1];
    }

    private BookPrice AddLadder(double[] levels)
    {
        var ladder = new BookPrice(
            levels,
            [.. levels.Select(_ => AddBinary())],
            [.. levels.Select(_ => AddBinary())],
            [.. levels.Skip(1).Select(_ => Solver.MakeNumVar(0, 1, ""))]);
        for (int level = 0; level < levels.Length; level++)
        {
            Solver.Add(ladder.Passed[level] <= ladder.Reached[level]);
            if (level + 1 < levels.Length)
            {
                Solver.Add(ladder.Climbs[level] <= ladder.Passed[level]);
                Solver.Add(ladder.Reached[level + 1] <= ladder.Climbs[level]);
            }
        }

        ladder.Reached[0].SetLb(1);
        ladder.Passed[^1].SetUb(0);
        return ladder;
    }

    /// <summary>Filled in the money, refused out of it or when its package is rejected.</summary>
    private LinearExpr AddOrder(Order order)
    {
        var (inTheMoney, notOut) = _ladders[(int)order.Book].Standing(order);
        var share = 1 * Solver.MakeNumVar(0, 1, "");
        Solver.Add(share <= notOut);
        if (order.Package is { } package)
        {
            Solver.Add(share <= _live[package]);
            Solver.Add(share >= inTheMoney + _live[package] - 1);
        }
        else
        {
            Solver.Add(share >= inTheMoney);
        }

        return share;
    }

    // What a cover bid pays is its value less its surplus. So energy surplus less the bill is the surplus of all the
    // package's orders less the value of its cover. A rejected package has no cover, and meets the row at any prices.
    private void AddPackage(Package package, Variable live)
    {
        var best = _books.Orders[package.Orders[0]];
        Solver.Add(1 * live <= _ladders[(int)Book.Energy].Standing(best).NotOut);
        var net = package.Orders.Select(index =>
        {
            var order = _books.Orders[index];
            var surplus = _ladders[(int)order.Book].Margin(order);
            return order.Quantity * (order.IsCover ? surplus - order.Price * _shares[index] : surplus);
        });
        Solver.Add(net.ToArray().Sum() >= package.MinSurplus * live);
    }

    private LinearExpr SumOverOrders(Func<Order, double> perMegawatt) =>
        _books.Orders.Zip(_shares, (order, share) => perMegawatt(order) * order.Quantity * share).ToArray().Sum();

    /// <param name="Reached">By level: the price is at least this.</param>
    /// <param name="Passed">By level: the price may be above this.</param>
    /// <param name="Climbs">By gap between levels: the share of it that lies below the price.</param>
    private sealed record BookPrice(double[] Levels, Variable[] Reached, Variable[] Passed, Variable[] Climbs)
    {
        /// <summary>The price, which is exactly a level wherever it is within rounding of one.</summary>
        public double Value
        {
            get
            {
                int gap = Array.FindIndex(Climbs, climb => climb.SolutionValue() < 1 - 1e-12);
                return gap < 0 ? Levels[^1]
                    : Climbs[gap].SolutionValue() < 1e-12 ? Levels[gap]
                    : double.Lerp(Levels[gap], Levels[gap + 1], Climbs[gap].SolutionValue());
            }
        }

        public (LinearExpr InTheMoney, LinearExpr NotOut) Standing(Order order)
        {
            int level = Array.BinarySearch(Levels, order.Price);
            return order.Side == Side.Sell ? (1 * Passed[level], 1 * Reached[level]) : (1 - Reached[level], 1 - Passed[level]);
        }

        /// <summary>How far an order is in the money, or 0.</summary>
        public LinearExpr Margin(Order order) => order.Side == Side.Sell ? Above(order.Price) : Below(order.Price);

        public LinearExpr Above(double price) => SumOverGaps(gap => Levels[gap] >= price, gap => 1 * Climbs[gap]);

        private LinearExpr Below(double price) => SumOverGaps(gap => Levels[gap] < price, gap => 1 - Climbs[gap]);

        private LinearExpr SumOverGaps(Func<int, bool> counts, Func<int, LinearExpr> share) =>
            Enumerable.Range(0, Climbs.Length).Where(counts).Select(gap => (Levels[gap + 1] - Levels[gap]) * share(gap)).ToArray().Sum();
    }
}
