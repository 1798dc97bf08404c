namespace Windfall.Markets.Designs.UncertainPays;

/// <summary>
/// Branch and bound on the packages alone, with no solver. Once they are chosen each book clears by its merit order, and a
/// further package never lowers a book's welfare. So the welfare with every open package live bounds a branch.
/// </summary>
/// <param name="isLate">Whether the user's time limit has passed.</param>
internal sealed class PackageSearch(OrderBooks books, Func<bool> isLate)
{
    private const int MostBranches = 5000;

    /// <summary>A surplus that misses its minimum by less than this is rounding.</summary>
    private const double Slack = 1e-7;

    private readonly BookCurve[] _curves = [.. OrderBooks.All.Select(book => new BookCurve(books, book))];
    private readonly List<(double Welfare, double[] Prices, bool[] Live)> _found = [];
    private double _most = double.NegativeInfinity;
    private int _branches;
    private bool _gaveUp;

    private enum Choice
    {
        Open,
        Live,
        Rejected,
    }

    /// <returns>Null unless one acceptance is proven better than every other.</returns>
    public Acceptance? TryFindOnlyBest()
    {
        Explore(new Choice[books.Packages.Count]);
        if (_gaveUp || _found.Count == 0)
        {
            return null;
        }

        var best = _found.FindAll(found => !IsBeaten(found.Welfare));
        double lowest = best.Min(found => found.Prices.Sum());
        return best.FindAll(found => found.Prices.Sum() <= lowest + AcceptanceSearch.Rounding(lowest)) is [var only] ? Acceptance.At(books, only.Prices, only.Live) : null;
    }

    private bool IsBeaten(double welfare) => welfare < _most - AcceptanceSearch.Rounding(welfare);

    private BookClearing[] Clear(bool[] live) => Array.ConvertAll(_curves, curve => curve.Clear(live));

    private Order BestStepOf(int package) => books.Orders[books.Packages[package].Orders[0]];

    private void Explore(Choice[] choices)
    {
        if (_gaveUp = _gaveUp || ++_branches > MostBranches || isLate())
        {
            return;
        }

        bool[] live = Array.ConvertAll(choices, choice => choice != Choice.Rejected);
        var cleared = Clear(live);
        double welfare = cleared.Sum(book => book.Welfare);
        if (cleared[(int)Book.Energy].Balances && IsBeaten(welfare))
        {
            return;
        }

        int[] open = [.. Enumerable.Range(0, choices.Length).Where(package => choices[package] == Choice.Open)];
        if (open.Length == 0)
        {
            Examine(live, cleared, welfare);
            return;
        }

        int[] hopeless = Hopeless(choices, cleared);
        if (hopeless.Length == 0)
        {
            // The package that fares worst is the likeliest to settle the others.
            int next = open.MinBy(package => Spare(package, cleared[(int)Book.Energy].Lowest, cleared, cleared));
            Explore(With(choices, [next], Choice.Live));
            Explore(With(choices, [next], Choice.Rejected));
        }
        else if (hopeless.All(package => choices[package] == Choice.Open))
        {
            Explore(With(choices, hopeless, Choice.Rejected));
        }
    }

    private static Choice[] With(Choice[] choices, int[] packages, Choice choice) => [.. choices.Select((old, package) => packages.Contains(package) ? choice : old)];

    /// <summary>The packages that miss their minimum even at the best prices that the open choices could give them.</summary>
    private int[] Hopeless(Choice[] choices, BookClearing[] withAllOpen)
    {
        bool[] Adding(Side? side) => [.. choices.Select((choice, package) => choice == Choice.Live || (choice == Choice.Open && BestStepOf(package).Side == side))];
        var (energy, withNoneOpen) = (_curves[(int)Book.Energy], Clear(Adding(null)));
        double highest = energy.Clear(Adding(Side.Buy)).Highest, lowest = energy.Clear(Adding(Side.Sell)).Lowest;
        return [.. Enumerable.Range(0, choices.Length).Where(package =>
            choices[package] != Choice.Rejected && Spare(package, BestStepOf(package).Side == Side.Sell ? highest : lowest, withNoneOpen, withAllOpen) < -Slack)];
    }

    /// <summary>Records the choice at its lowest prices, if any prices suit it. Lower reserve prices suit every package, so only energy's is sought.</summary>
    private void Examine(bool[] live, BookClearing[] cleared, double welfare)
    {
        var energy = cleared[(int)Book.Energy];
        int[] packages = [.. Enumerable.Range(0, live.Length).Where(package => live[package])];
        double price = packages.Where(package => BestStepOf(package).Side == Side.Sell).Select(package => LeastPriceFor(package, cleared)).Append(energy.Lowest).Max();
        if (!energy.Balances || price > energy.Highest || packages.Any(package => Spare(package, price, cleared, cleared) < -Slack))
        {
            return;
        }

        double[] prices = [price, .. cleared.Skip(1).Select(book => book.Lowest)];
        bool isRationed = books.Orders.Any(order => order.IsCover && live[order.Package!.Value] && order.MarginAt(prices) == 0);
        if (isRationed && Acceptance.At(books, prices, live) is null)
        {
            // A dearer energy price might pay for the rationed cover.
            _gaveUp |= energy.Lowest < energy.Highest;
            return;
        }

        _found.Add((welfare, prices, live));
        _most = Math.Max(_most, welfare);
    }

    /// <summary>No live order's price lies between the lowest and the highest clearing price, so there a seller's surplus is linear.</summary>
    private double LeastPriceFor(int package, BookClearing[] cleared)
    {
        var (low, high, _, _) = cleared[(int)Book.Energy];
        low = Math.Max(low, BestStepOf(package).Price);
        double atLow = Spare(package, low, cleared, cleared), atHigh = Spare(package, high, cleared, cleared);
        return atLow >= -Slack ? low : atHigh < -Slack ? double.PositiveInfinity : atHigh <= Slack ? high : double.Lerp(low, high, atLow / (atLow - atHigh));
    }

    /// <summary>The most that a package keeps above its minimum, at reserve prices between two clearings'. Cover that may be rationed may cost nothing.</summary>
    private double Spare(int package, double energyPrice, BookClearing[] cheapest, BookClearing[] dearest)
    {
        var best = BestStepOf(package);
        if (best.Sign * (energyPrice - best.Price) < 0)
        {
            return double.NegativeInfinity;
        }

        double spare = -books.Packages[package].MinSurplus;
        foreach (int index in books.Packages[package].Orders)
        {
            var order = books.Orders[index];
            spare += order.Quantity * (!order.IsCover ? Math.Max(order.Sign * (energyPrice - order.Price), 0)
                : dearest[(int)order.Book].Lowest < order.Price ? -cheapest[(int)order.Book].Lowest : 0);
        }

        return spare;
    }
}
