namespace Windfall.Markets.Designs.UncertainPays;

/// <summary>How one book clears for a given choice of packages.</summary>
/// <param name="Lowest">The lowest price at which it balances.</param>
/// <param name="Highest">The highest.</param>
/// <param name="Welfare">The same at each of those prices.</param>
/// <param name="Balances">False if must-run exceeds all that is bid for. The prices are then the book's lowest.</param>
internal readonly record struct BookClearing(double Lowest, double Highest, double Welfare, bool Balances);

/// <summary>One book's orders by price level, for clearing it again and again.</summary>
internal sealed class BookCurve
{
    private readonly double[] _levels;
    private readonly (Order Order, int Level)[] _orders;
    private readonly double[] _widths;
    private readonly double _injected;

    public BookCurve(OrderBooks books, Book book)
    {
        (_levels, _injected) = (books.Levels(book), books.InjectedInto(book));
        _orders = [.. books.Orders.Where(order => order.Book == book).Select(order => (order, Array.BinarySearch(_levels, order.Price)))];
        _widths = new double[_levels.Length];
    }

    /// <summary>Starts with every bid served, and meets that need from the cheapest level up: by an offer, or by dropping a bid.</summary>
    /// <param name="live">By package.</param>
    public BookClearing Clear(bool[] live)
    {
        Array.Clear(_widths);
        double need = -_injected, welfare = 0;
        foreach (var (order, level) in _orders)
        {
            if (order.Package is not { } package || live[package])
            {
                _widths[level] += order.Quantity;
                need += order.Side == Side.Buy ? order.Quantity : 0;
                welfare += order.Side == Side.Buy ? order.Quantity * order.Price : 0;
            }
        }

        bool balances = need >= -Schedule.Noise;
        var (lowest, highest) = (0, 0);
        for (int level = 0; level < _levels.Length && need >= -Schedule.Noise; need -= _widths[level++])
        {
            (lowest, highest) = (need > Schedule.Noise ? level : lowest, level);
            welfare -= Math.Clamp(need, 0, _widths[level]) * _levels[level];
        }

        return new(_levels[lowest], _levels[highest], welfare, balances);
    }
}
