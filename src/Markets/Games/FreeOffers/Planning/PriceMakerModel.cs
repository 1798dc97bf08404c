namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>
/// A firm picks its units' output, and the rest of the market answers with its conditions of optimality (Ruiz and Conejo, 2009).
/// The firm's revenue is what the others pay on balance, less the lines' rents, and so it is linear.
/// </summary>
internal sealed class PriceMakerModel : IDisposable
{
    private const int DigitsOfOutput = 16;
    private const int DigitsOfSales = 10;

    private readonly FirmsMarket _market;
    private readonly WholeProgram _whole = new();
    private readonly Ranged[] _prices;

    /// <summary>By member.</summary>
    private readonly Ranged[] _injections;
    private readonly LinearExpression _profit = new();
    private readonly LinearExpression _unserved = new();

    /// <summary>Price × MW of all but the free units, with the lines' rents.</summary>
    private readonly LinearExpression _othersRevenue = new();

    /// <param name="cutsEachPrice">Whether sales follow the cap bus by bus, which takes many more choices.</param>
    public PriceMakerModel(FirmsMarket market, ShiftFactors factors, PriceRanges ranges, bool cutsEachPrice = false)
    {
        _market = market;
        _prices = Array.ConvertAll(ranges.OfBuses, range => new Ranged(Program.AddFreeVariable(), range));
        Buses = [.. market.Rivals.Select((curve, bus) => AddPriceTaker(WithLastResort(curve), bus))];
        _injections = Array.ConvertAll(market.Members, member => member.IsFree ? AddFreeUnit(member) : AddOtherMember(member));
        var network = new DcNetwork(Program, market.Grid);
        Lines = [.. ranges.OfLines.Select((range, line) => range == default ? null : AddLine(network, line, range))];
        AddBalances(network);
        AddNodalPrices(factors);
        AddSales(cutsEachPrice);
        Array.ForEach(market.Contracts, AddContract);
    }

    public LinearProgram Program => _whole.Program;

    public IReadOnlyList<Variable> Choices => _whole.Choices;

    /// <summary>An hour.</summary>
    public Linear Profit => _profit;

    /// <summary>Demand that is bid for above the cap, and not served.</summary>
    public Linear Unserved => _unserved;

    public Staircase[] Buses { get; }

    /// <summary>Null for a line without a shadow price.</summary>
    public Staircase?[] Lines { get; }

    public OfferPlan Read(LpSolution solution) => new(
        Array.ConvertAll(_injections, injection => solution[injection.Value]),
        Array.ConvertAll(_prices, price => Math.Min(solution[price.Value], _market.Cap)));

    public void Dispose() => _whole.Dispose();

    private static Ranged Sum(IEnumerable<Ranged> parts, Func<int, double>? weightOf = null)
    {
        var sum = new LinearExpression();
        ValueRange range = default;
        foreach (var (place, part) in parts.Index())
        {
            double weight = weightOf?.Invoke(place) ?? 1;
            sum.Add(part.Value, weight);
            range = new(range.Low + weight * part.Range.Low, range.High + weight * part.Range.High);
        }

        return new(sum, range);
    }

    /// <summary>Where demand's bids are cut to the cap, no price is higher, as if each bus could buy there.</summary>
    private SupplyCurve WithLastResort(SupplyCurve curve)
    {
        double demand = _market.Market.Bids.Where(bid => !bid.Sells).Sum(bid => bid.Quantity);
        return double.IsFinite(_market.DemandTop) && demand > 0
            ? SupplyCurve.Sum([curve, new(0, [new(demand, _market.DemandTop)])])
            : curve;
    }

    private Staircase AddPriceTaker(SupplyCurve curve, int bus)
    {
        var answer = new Staircase(_whole, curve, _prices[bus]);
        _prices[bus] = answer.Price;
        _othersRevenue.Add(answer.Revenue);
        _unserved.Add(Linear.Sum(answer.Accepted.Where((_, step) => curve.Steps[step].Price > _market.Cap)));
        return answer;
    }

    private Ranged AddFreeUnit(Member unit)
    {
        Linear[] steps = [.. unit.Curve.Steps.Select(step => Program.AddVariable(0, step.Quantity))];
        AddCosts(unit, steps);
        return new(unit.Curve.Least * _whole.One + Linear.Sum(steps), new(unit.Curve.Least, unit.Curve.Most));
    }

    private Ranged AddOtherMember(Member member)
    {
        var answer = AddPriceTaker(member.Curve, member.Bus);
        AddCosts(member, answer.Accepted);
        if (_market.IsPaidItsOffer(member))
        {
            _profit.Add(_whole.One, member.Offer.AreaUpTo(member.Curve.Least));
            _profit.Add(Linear.Sum(member.Curve.Steps.Zip(answer.Accepted, (step, accepted) => step.Price * accepted)));
        }
        else
        {
            _profit.Add(answer.Revenue);
        }

        return answer.Quantity;
    }

    private void AddCosts(Member member, Linear[] steps)
    {
        _profit.Add(_whole.One, -member.CostOf(member.Curve.Least));
        _profit.Add(Linear.Sum(member.Costs().Zip(steps, (cost, step) => cost * step)), -1);
    }

    /// <summary>A line carries anything within its capacity at a shadow price of 0, and is full at any other.</summary>
    private Staircase AddLine(DcNetwork network, int line, ValueRange range)
    {
        double capacity = _market.Grid.Branches[line].Capacity;
        var curve = new SupplyCurve(-capacity, capacity > 0 ? [new(2 * capacity, 0)] : []);
        var answer = new Staircase(_whole, curve, new(Program.AddFreeVariable(), range));
        Program.AddEqual(answer.Quantity.Value - network.Flows[line], 0);
        _othersRevenue.Add(answer.Revenue);
        return answer;
    }

    private void AddBalances(DcNetwork network)
    {
        var atBus = _market.Members.Zip(_injections).ToLookup(member => member.First.Bus, member => member.Second.Value);
        _ = new NodalBalance(Program, [.. Buses.Select((rivals, bus) => rivals.Quantity.Value + Linear.Sum(atBus[bus]))], network);
    }

    /// <summary>A bus's price is its island's, less the shadow prices of the lines that it loads.</summary>
    private void AddNodalPrices(ShiftFactors factors)
    {
        const double LeastFactor = 1e-9;
        var ofIslands = Array.ConvertAll(factors.Islands, _ => Program.AddFreeVariable());
        for (int bus = 0; bus < _prices.Length; bus++)
        {
            var difference = _prices[bus].Value - ofIslands[factors.IslandOfBus[bus]];
            foreach (var (line, answer) in Lines.Index())
            {
                double factor = answer is null ? 0 : factors.OfLine(line)[bus];
                difference.Add(Math.Abs(factor) > LeastFactor ? answer!.Price.Value : null, factor);
            }

            Program.AddEqual(difference, 0);
        }
    }

    /// <summary>The limits by bus follow from the rest, but make the search far shorter. They also hold the sales to the cap.</summary>
    private void AddSales(bool cutsEachPrice)
    {
        var byBus = new LinearExpression();
        foreach (var units in _market.Members.Zip(_injections).Where(unit => unit.First.IsFree).GroupBy(unit => unit.First.Bus))
        {
            var price = _prices[units.Key];
            var output = Sum(units.Select(unit => unit.Second));
            var paid = _whole.AtMost(price, _market.Cap);
            byBus.Add(cutsEachPrice ? _whole.Product(paid, output, DigitsOfSales) : _whole.Envelope(paid, output));
            if (price.Range.Low < _market.Floor)
            {
                var sells = _whole.AddChoice();
                Program.AddAtMost(output.Value - output.Range.Width * sells, output.Range.Low);
                Program.AddAtLeast(price.Value - (_market.Floor - price.Range.Low) * sells, price.Range.Low);
            }
        }

        var revenue = Program.AddFreeVariable();
        Program.AddAtMost(revenue + _othersRevenue, 0);
        Program.AddAtMost(revenue - byBus, 0);
        _profit.Add(revenue);
    }

    private void AddContract(FirmsContract contract)
    {
        var quantity = contract.Quantity is { } agreed
            ? new(agreed * _whole.One, new(agreed, agreed))
            : Sum(contract.Sellers.Select(seller => _injections[seller]));
        _profit.Add(quantity.Value, contract.Side * contract.Price);
        if (contract.Kind == ContractKind.Premium)
        {
            return;
        }

        var paid = contract.Reference.Select(part => _whole.AtMost(_prices[part.Bus], _market.Cap));
        var mean = Sum(paid, part => contract.Reference[part].Share);
        var reference = contract.Kind == ContractKind.Floor ? _whole.AtMost(mean, contract.Price) : mean;
        var rate = contract.Side > 0 ? new(-reference.Value, new(-reference.Range.High, -reference.Range.Low)) : reference;
        _profit.Add(_whole.Product(rate, quantity, DigitsOfOutput));
    }
}
