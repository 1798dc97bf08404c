namespace Windfall.Markets.Designs.UncertainPays;

/// <summary>A price for each book, which packages are live, and the MW accepted of each order.</summary>
internal sealed record Acceptance(OrderBooks Books, double[] Prices, bool[] Live, double[] Accepted)
{
    private const double Tolerance = 1e-6;

    /// <summary>Accepted buy value less sell cost, without the cost of must-run energy, which no choice changes.</summary>
    public double Welfare => OrderBooks.All.Sum(WelfareIn);

    /// <summary>Fills what is in the money and shares what is at it in proportion, as far as minimum surpluses allow.</summary>
    /// <returns>Null if no acceptance at these prices obeys the rules.</returns>
    public static Acceptance? At(OrderBooks books, double[] prices, bool[] live)
    {
        bool Stands(Order order) => order.Package is not { } package || live[package];
        var inTheMoney = new Acceptance(books, prices, live, [.. books.Orders.Select(order => Stands(order) && order.MarginAt(prices) > 0 ? order.Quantity : 0)]);

        using var program = new LinearProgram();
        Variable?[] open = [.. books.Orders.Select(order => Stands(order) && order.MarginAt(prices) == 0 ? program.AddVariable(0, order.Quantity) : null)];
        foreach (var book in OrderBooks.All)
        {
            var sold = Linear.Sum(books.Orders.Select((order, index) => order.Book == book ? order.Sign * open[index] : null));
            if (sold.Terms.Length > 0)
            {
                program.AddEqual(sold, -Schedule.Tidy(inTheMoney.ExcessIn(book)));
            }
        }

        foreach (var package in books.Packages)
        {
            var bill = Linear.Sum(package.Orders.Where(index => books.Orders[index].IsCover).Select(index => books.Orders[index].Price * open[index]));
            if (bill.Terms.Length > 0)
            {
                program.AddAtMost(bill, inTheMoney.SpareSurplus(package) + Schedule.Noise);
            }
        }

        var shared = EvenShares.Raise(program, open);
        var acceptance = inTheMoney with { Accepted = [.. inTheMoney.Accepted.Zip(open, (filled, amount) => filled + Schedule.Tidy(shared?[amount] ?? 0))] };
        return acceptance.ObeysRules() ? acceptance : null;
    }

    public double WelfareIn(Book book) => Sum(order => order.Book == book ? -order.Sign * order.Price : 0);

    public double BillOf(Package package) => Sum(package, order => order.IsCover ? Prices[(int)order.Book] : 0);

    public double CoverOf(Package package, Book book) => Sum(package, order => order.Book == book ? 1 : 0);

    /// <summary>Checks balance and the acceptance rules with real products of price and quantity.</summary>
    public bool ObeysRules() =>
        OrderBooks.All.All(book => Math.Abs(ExcessIn(book)) <= Tolerance)
        && Books.Orders.Zip(Accepted).All(pair => Obeys(pair.First, pair.Second))
        && Books.Packages.Where((_, index) => Live[index])
            .All(package => Books.Orders[package.Orders[0]].MarginAt(Prices) >= 0 && SpareSurplus(package) >= -Tolerance * (1 + Math.Abs(BillOf(package))));

    private bool Obeys(Order order, double accepted)
    {
        double margin = order.Package is { } package && !Live[package] ? -1 : order.MarginAt(Prices);
        return accepted >= (margin > 0 ? order.Quantity : 0) - Tolerance && accepted <= (margin < 0 ? 0 : order.Quantity) + Tolerance;
    }

    private double ExcessIn(Book book) => Books.InjectedInto(book) + Sum(order => order.Book == book ? order.Sign : 0);

    private double SpareSurplus(Package package) =>
        Sum(package, order => order.IsCover ? 0 : order.MarginAt(Prices)) - BillOf(package) - package.MinSurplus;

    private double Sum(Func<Order, double> perMegawatt) => Books.Orders.Zip(Accepted, (order, accepted) => perMegawatt(order) * accepted).Sum();

    private double Sum(Package package, Func<Order, double> perMegawatt) => package.Orders.Sum(index => perMegawatt(Books.Orders[index]) * Accepted[index]);
}
