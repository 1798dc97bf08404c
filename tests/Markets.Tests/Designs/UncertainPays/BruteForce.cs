using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs.UncertainPays;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Tests.Designs.UncertainPays;

/// <summary>Tries every set of live packages with every standing of the three prices among their levels.</summary>
internal static class BruteForce
{
    /// <summary>The most welfare, and the lowest sum of prices that gives it.</summary>
    public static (double Welfare, double PriceSum) Solve(OrderBooks books)
    {
        List<(double Welfare, double PriceSum)> found = [];
        for (int live = 0; live < 1 << books.Packages.Count; live++)
        {
            Order[] standing = [.. books.Orders.Where(order => order.Package is not { } package || (live >> package & 1) == 1)];
            found.AddRange(
                from energy in Clearing(books, standing, Book.Energy)
                from up in Clearing(books, standing, Book.ReserveUp)
                from down in Clearing(books, standing, Book.ReserveDown)
                from result in Evaluate(books, standing, [energy, up, down])
                select result);
        }

        double most = found.Max(result => result.Welfare);
        return (most, found.Where(result => result.Welfare > most - 1e-6).Min(result => result.PriceSum));
    }

    /// <summary>The levels, and the gaps between them, in which a book can balance.</summary>
    private static IEnumerable<(double Low, double High)> Clearing(OrderBooks books, Order[] standing, Book book)
    {
        double[] levels = books.Levels(book);
        return levels.Select(level => (Low: level, High: level)).Concat(levels.Zip(levels.Skip(1), (low, high) => (Low: low, High: high))).Where(range =>
        {
            double Excess(Side atTheMoney) => books.InjectedInto(book) + standing
                .Where(order => order.Book == book && Margin(order, range) is var margin && (margin > 0 || (margin == 0 && order.Side == atTheMoney)))
                .Sum(order => order.Sign * order.Quantity);
            return Excess(Side.Buy) <= 1e-9 && Excess(Side.Sell) >= -1e-9;
        });
    }

    private static double Margin(Order order, (double Low, double High) range) => order.Sign * ((range.Low + range.High) / 2 - order.Price);

    // Within one standing, each order has a known quantity or a known price, so its payment is linear.
    private static IEnumerable<(double, double)> Evaluate(OrderBooks books, Order[] standing, (double Low, double High)[] ranges)
    {
        using var program = new LinearProgram();
        Variable[] prices = [.. ranges.Select(range => program.AddVariable(range.Low, range.High))];
        var terms = standing.Select(order =>
        {
            double margin = Margin(order, ranges[(int)order.Book]);
            var accepted = program.AddVariable(margin > 0 ? order.Quantity : 0, margin < 0 ? 0 : order.Quantity);
            return (Order: order, Margin: margin, Accepted: accepted, Cash: margin == 0 ? order.Price * accepted : accepted.Upper * prices[(int)order.Book]);
        }).ToList();
        foreach (var book in terms.GroupBy(term => term.Order.Book))
        {
            program.AddEqual(Linear.Sum(book.Select(term => term.Order.Sign * term.Accepted)), -books.InjectedInto(book.Key));
        }

        foreach (var package in terms.Where(term => term.Order.Package is not null).GroupBy(term => term.Order.Package.Value))
        {
            if (package.First().Margin < 0)
            {
                return [];
            }

            var net = Linear.Sum(package.Select(term => term.Order.IsCover ? -term.Cash : term.Order.Sign * (term.Cash - term.Order.Price * term.Accepted)));
            program.AddAtLeast(net, books.Packages[package.Key].MinSurplus);
        }

        return program.TryMinimize(Linear.Sum(prices)) is { } lowest
            ? [(terms.Sum(term => -term.Order.Sign * term.Order.Price * lowest[term.Accepted]), lowest.Objective)]
            : [];
    }
}
