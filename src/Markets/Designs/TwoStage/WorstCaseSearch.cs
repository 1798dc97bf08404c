namespace Windfall.Markets.Designs.TwoStage;

/// <summary>
/// Looks through the budget set for a case that a schedule handles worse than any known, by branch and bound. Balancing
/// cost is convex in wind and never rises with it, so the worst case has whole farms short, and one by the budget's fraction.
/// </summary>
internal sealed class WorstCaseSearch : IDisposable
{
    private readonly MarketHour _market;
    private readonly BalancingBook _book = new(freeBids: false);
    private readonly LinearProgram _program = new();
    private readonly Farm[] _farms;
    private RedispatchModel? _redispatch;
    private double[] _scheduled = [];
    private double _toBeat;

    public WorstCaseSearch(MarketHour market)
    {
        _market = market;
        Forecast = [.. market.Bids.Select(bid => bid.Quantity)];
        _farms = [.. market.Bids.Index().Where(entry => entry.Item.Kind == ParticipantKind.Wind && Math.Min(entry.Item.RangeDown, entry.Item.Quantity) > 0)
            .Select(entry => new Farm(entry.Index, entry.Item.Bus, Math.Min(entry.Item.RangeDown, entry.Item.Quantity), entry.Item.Price))];
    }

    /// <summary>The case without deviations. Cases are given as in <see cref="Outcome.Values"/>.</summary>
    public double[] Forecast { get; }

    public void Load(Clearing clearing)
    {
        _scheduled = clearing.Energy;
        _book.Load(_market, clearing);
        _redispatch ??= new(_program, _market, _book.Offers);
        _redispatch.TryLoad(_market, _book.Offers);
    }

    public double CostOf(double[] values) => Redispatch(values, values).Cost;

    /// <returns>Null if no case in the set costs more.</returns>
    public double[]? FindWorseThan(double cost)
    {
        _toBeat = cost + 1e-6 + 1e-9 * Math.Abs(cost);
        double budget = Math.Min(_market.Settings.Budget ?? _farms.Length, _farms.Length);
        return Search(Forecast, _farms, new((int)budget, budget % 1));
    }

    public void Dispose() => _program.Dispose();

    private static double[] Short(double[] values, IEnumerable<Farm> farms, double share = 1)
    {
        double[] result = [.. values];
        foreach (var farm in farms)
        {
            result[farm.Bid] -= share * farm.Range;
        }

        return result;
    }

    /// <param name="values">The case so far, with the open farms at their forecasts.</param>
    private double[]? Search(double[] values, Farm[] open, Budget budget)
    {
        if (budget.IsSpent || open.Length <= budget.Whole)
        {
            double[] leaf = budget.IsSpent ? values : Short(values, open);
            return CostOf(leaf) > _toBeat ? leaf : null;
        }

        if (CostOf(Short(values, open)) <= _toBeat)
        {
            return null;
        }

        var (cost, harms) = Bound(values, open, budget);
        Array.Sort(harms, (left, right) => (right.Harm, right.Farm.Range, left.Farm.Bid).CompareTo((left.Harm, left.Farm.Range, right.Farm.Bid)));
        if (cost + budget.Most(harms.Select(entry => entry.Harm)) <= _toBeat)
        {
            return null;
        }

        var (first, harm) = harms[0];
        Farm[] rest = [.. harms.Skip(1).Select(entry => entry.Farm)];
        bool Promising(double share, Budget left) => cost + (share > 0 ? share * harm : 0) + left.Most(harms.Skip(1).Select(entry => entry.Harm)) > _toBeat;
        return budget.Choices().Where(choice => Promising(choice.Share, choice.Left))
            .Select(choice => Search(Short(values, [first], choice.Share), rest, choice.Left))
            .FirstOrDefault(found => found is not null);
    }

    // Let T be the largest total shortfall left. Any case is a blend of the case so far and cases with all of T missing at
    // one farm's bus, each weighted by its farm's shortfall / T. By convexity it costs no more than that blend of their
    // costs. For blended redispatches to be feasible, none may spill wind that might not be there.
    private (double Cost, (Farm Farm, double Harm)[] Harms) Bound(double[] values, Farm[] open, Budget budget)
    {
        double[] assured = Short(values, open);
        double[] relied = WithoutRiskySpill(values, assured, open);
        double largest = budget.Most(open.Select(farm => relied[farm.Bid] - assured[farm.Bid]).OrderDescending());
        double cost = Redispatch(relied, assured).Cost;
        var slopes = open.Select(farm => farm.Bus).Distinct()
            .ToDictionary(bus => bus, bus => largest > 0 ? (Redispatch(relied, assured, (bus, largest)).Cost - cost) / largest : 0);
        return (cost, [.. open.Select(farm => (farm, relied[farm.Bid] > assured[farm.Bid]
            ? Math.Max((relied[farm.Bid] - assured[farm.Bid]) * (slopes[farm.Bus] - farm.Price), 0)
            : 0))]);
    }

    /// <summary>Less wind never costs less, so a bound may write off the uncertain wind that is being thrown away.</summary>
    private double[] WithoutRiskySpill(double[] values, double[] assured, Farm[] open)
    {
        double[] relied = [.. values];
        if (Redispatch(values, values).Moves is { } moves && _redispatch is { } model)
        {
            double[] lowered = new double[values.Length];
            for (int index = 0; index < _book.Offers.Length; index++)
            {
                lowered[model.Offers[index].Bid] += moves[model.Moves[index]];
            }

            Array.ForEach(open, farm => relied[farm.Bid] -= Math.Clamp(lowered[farm.Bid] - assured[farm.Bid], 0, farm.Range));
        }

        return relied;
    }

    /// <param name="spillable">By bid: how far a farm may be turned down.</param>
    /// <param name="missing">More MW that a bus lacks.</param>
    private (double Cost, LpSolution? Moves) Redispatch(double[] values, double[] spillable, (int Bus, double Megawatts) missing = default)
    {
        var model = _redispatch ?? throw new InvalidOperationException("No clearing is loaded.");
        double[] injections = new double[_market.Grid.Buses.Count], limits = [.. spillable];
        double windCost = 0;
        injections[missing.Bus] = -missing.Megawatts;
        for (int index = 0; index < values.Length; index++)
        {
            var bid = _market.Bids[index];
            double energy = bid.Kind == ParticipantKind.Wind ? values[index] : _scheduled[index];
            injections[bid.Bus] += bid.Sign * energy;
            windCost += bid.Price * (energy - _scheduled[index]);
            limits[index] = bid.Sells ? limits[index] : energy;
        }

        model.Face(limits, injections);
        var moves = _program.TryMaximize(model.Gain);
        return (moves is null ? double.PositiveInfinity : windCost - moves.Objective, moves);
    }

    private readonly record struct Farm(int Bid, int Bus, double Range, double Price);

    /// <summary>How many more farms may be short by their whole range, and by what share of it one more.</summary>
    private readonly record struct Budget(int Whole, double Fraction)
    {
        public bool IsSpent => Whole == 0 && Fraction == 0;

        /// <summary>The most that it can take from amounts in falling order.</summary>
        public double Most(IEnumerable<double> falling)
        {
            var (whole, fraction) = this;
            return falling.Take(whole + (fraction > 0 ? 1 : 0)).Select((amount, place) => place < whole ? amount : fraction * amount).Sum();
        }

        /// <summary>The shares by which the next farm may be short.</summary>
        public IEnumerable<(double Share, Budget Left)> Choices()
        {
            if (Whole > 0)
            {
                yield return (1, this with { Whole = Whole - 1 });
            }

            if (Fraction > 0)
            {
                yield return (Fraction, this with { Fraction = 0 });
            }

            yield return (0, this);
        }
    }
}
