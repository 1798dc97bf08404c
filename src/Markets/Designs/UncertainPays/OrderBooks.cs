namespace Windfall.Markets.Designs.UncertainPays;

internal enum Book
{
    Energy,
    ReserveUp,
    ReserveDown,
}

/// <summary>The value is the sign of what the order adds to its book.</summary>
internal enum Side
{
    Buy = -1,
    Sell = 1,
}

/// <param name="Bid">An index into the period's bids, or null for the operator's reserve bids.</param>
/// <param name="Package">The index of the package that it stands or falls with, or null for an ordinary order.</param>
internal sealed record Order(Book Book, Side Side, double Quantity, double Price, int? Bid = null, int? Package = null)
{
    public int Sign => (int)Side;

    public bool IsCover => Package is not null && Book != Book.Energy;

    /// <summary>What each MW gains at these prices: positive in the money, negative out of it.</summary>
    public double MarginAt(IReadOnlyList<double> prices) => Sign * (prices[(int)Book] - Price);
}

/// <summary>An uncertain participant's energy order with its cover bids.</summary>
/// <param name="Orders">Indexes into the orders. The first is the best step of its energy.</param>
internal sealed record Package(int Bid, double MinSurplus, int[] Orders);

/// <summary>A period's bids as the three order books of <c>uncertain-pays</c>.</summary>
internal sealed class OrderBooks
{
    private const double ThresholdSlack = 1e-9;

    private readonly MarketHour _market;
    private readonly List<Order> _orders = [];
    private readonly List<Package> _packages = [];

    public OrderBooks(MarketHour market)
    {
        _market = market;
        AddReserveOffers();
        double upCover = CoverPrice(Book.ReserveUp), downCover = CoverPrice(Book.ReserveDown);
        for (int bid = 0; bid < market.Bids.Count; bid++)
        {
            AddEnergy(bid, upCover, downCover);
        }

        var settings = market.Settings;
        foreach (var bid in settings.ReserveBids.OrderBy(bid => (bid.Product, bid.Price[market.Hour], bid.Quantity[market.Hour])))
        {
            Add(new(bid.Product == ReserveProduct.ReserveUp ? Book.ReserveUp : Book.ReserveDown, Side.Buy, bid.Quantity[market.Hour], bid.Price[market.Hour]));
        }

        double requirementPrice = settings.ReserveShortfallPrice ?? settings.ValueOfLostLoad;
        RequiredUp = Add(new(Book.ReserveUp, Side.Buy, market.RequiredUp, requirementPrice));
        RequiredDown = Add(new(Book.ReserveDown, Side.Buy, market.RequiredDown, requirementPrice));
    }

    public static IReadOnlyList<Book> All { get; } = Enum.GetValues<Book>();

    public IReadOnlyList<Order> Orders => _orders;

    public IReadOnlyList<Package> Packages => _packages;

    /// <summary>The order that stands for the fixed up requirement, if there is one.</summary>
    public int? RequiredUp { get; }

    public int? RequiredDown { get; }

    /// <summary>No MW is offered as both energy and up reserve.</summary>
    public static double EnergyOffered(Bid bid) => bid.Quantity - UpOffered(bid);

    /// <summary>The distinct prices in a book, rising. The first is the lowest that its price can be.</summary>
    public double[] Levels(Book book)
    {
        var prices = _orders.Where(order => order.Book == book).Select(order => order.Price);
        return [.. (book == Book.Energy ? prices.DefaultIfEmpty(0) : prices.Append(0)).Distinct().Order()];
    }

    /// <summary>The lowest level at which the ordinary orders clear a book, or null if none does.</summary>
    public double? OrdinaryPrice(Book book)
    {
        var orders = _orders.Where(order => order.Book == book && order.Package is null).ToLookup(order => order.Price);
        double excess = InjectedInto(book) - orders.SelectMany(level => level).Where(order => order.Side == Side.Buy).Sum(order => order.Quantity);
        double[] levels = Levels(book);
        return excess > Schedule.Noise
            ? null
            : levels.FirstOrDefault(level => (excess += orders[level].Sum(order => order.Quantity)) >= -Schedule.Noise, levels[^1]);
    }

    /// <summary>What a book gets at any price: must-run energy.</summary>
    public double InjectedInto(Book book) => book == Book.Energy ? _market.Bids.Sum(bid => bid.LeastEnergy) : 0;

    private static double UpOffered(Bid bid) => bid.Sells ? Math.Min(bid.ReserveUp, bid.Quantity - bid.LeastEnergy) : 0;

    /// <summary>The stretch of a curve from must-run to the energy offered.</summary>
    private static IEnumerable<PriceStep> EnergySteps(Bid bid)
    {
        double start = Math.Min(bid.LeastEnergy, 0), from = bid.LeastEnergy, to = EnergyOffered(bid), end = 0;
        foreach (var step in bid.Curve())
        {
            end += step.Quantity;
            yield return step with { Quantity = Math.Min(end, to) - Math.Max(start, from) };
            start = end;
        }
    }

    private void AddReserveOffers()
    {
        foreach (var (index, bid) in _market.Bids.Index().Where(entry => entry.Item.Sells))
        {
            Add(new(Book.ReserveUp, Side.Sell, UpOffered(bid), bid.ReserveUpPrice, index));
            Add(new(Book.ReserveDown, Side.Sell, bid.ReserveDown, bid.ReserveDownPrice, index));
        }
    }

    private double CoverPrice(Book book) =>
        _orders.Where(order => order.Book == book).Select(order => order.Price).DefaultIfEmpty(0).Max() + _market.Settings.Epsilon;

    private void AddEnergy(int index, double upCoverPrice, double downCoverPrice)
    {
        var (bid, settings) = (_market.Bids[index], _market.Settings);
        bool mayFallShort = bid.UncertaintyDown >= (settings.ThresholdDown ?? settings.Threshold) - ThresholdSlack;
        bool mayRunLong = bid.UncertaintyUp >= (settings.ThresholdUp ?? settings.Threshold) - ThresholdSlack;
        int? package = mayFallShort || mayRunLong ? _packages.Count : null;
        int first = _orders.Count;
        foreach (var step in EnergySteps(bid))
        {
            Add(new(Book.Energy, bid.Sells ? Side.Sell : Side.Buy, step.Quantity, step.Price, index, package));
        }

        if (package is null || _orders.Count == first)
        {
            return;
        }

        double scaled = settings.CoverScale * EnergyOffered(bid);
        Add(new(Book.ReserveUp, Side.Buy, mayFallShort ? scaled * bid.UncertaintyDown : 0, upCoverPrice, index, package));
        Add(new(Book.ReserveDown, Side.Buy, mayRunLong ? scaled * bid.UncertaintyUp : 0, downCoverPrice, index, package));
        _packages.Add(new(index, bid.MinSurplus, [.. Enumerable.Range(first, _orders.Count - first)]));
    }

    private int? Add(Order order)
    {
        if (order.Quantity <= Schedule.Noise)
        {
            return null;
        }

        _orders.Add(order);
        return _orders.Count - 1;
    }
}
