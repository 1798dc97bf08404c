namespace Windfall.Markets.Designs.Pricing;

/// <summary>MW of one of the <see cref="Products"/>, negative if bought.</summary>
internal readonly record struct Sale(int Product, double Megawatts);

/// <summary>One way through a horizon. Money is a rate, like a model's welfare.</summary>
/// <param name="Worth">What it adds to welfare: its value less its costs.</param>
internal sealed record Plan(double Worth, Sale[] Sales)
{
    /// <summary>Of its blocks, in their order.</summary>
    public double[] Ratios { get; init; } = [];

    public double Revenue(double[] prices) => Sales.Sum(sale => prices[sale.Product] * sale.Megawatts);

    public double Profit(double[] prices) => Worth + Revenue(prices);
}

/// <summary>A participant, or a family of blocks, that takes prices as given and schedules itself for the most profit.</summary>
internal sealed class SelfScheduler : IDisposable
{
    private readonly LinearProgram _program = new();
    private readonly LinearExpression _welfare = new();
    private readonly Horizon _horizon;
    private readonly Links _links;
    private readonly (int Product, Linear Sold)[] _sales;

    /// <param name="bids">Indices.</param>
    public SelfScheduler(Horizon horizon, int[] bids)
    {
        (_horizon, Bids) = (horizon, bids);
        (_links, var offers) = Links.Alone(_program, _welfare, horizon with { Progress = null }, ReserveHolders.Producers, bids);
        var products = Products.Of(horizon);
        _sales =
        [
            .. from own in offers
               from entry in own.Index()
               let offer = entry.Item
               from sale in new (int Product, Linear? Sold)[]
               {
                   (products.Energy(entry.Index, offer.Bid.Bus), offer.Bid.Sign * offer.Energy), (products.Up(entry.Index), offer.Up), (products.Down(entry.Index), offer.Down),
               }
               where sale.Sold is not null
               select (sale.Product, sale.Sold!),
        ];
    }

    public int[] Bids { get; }

    /// <summary>Who can only be scheduled together: blocks that parents and groups connect. Anyone else is alone.</summary>
    public static IEnumerable<int[]> Families(IReadOnlyList<Bid> bids)
    {
        int[] heads = [.. Enumerable.Range(0, bids.Count)];
        int HeadOf(int bid)
        {
            while (heads[bid] != bid)
            {
                bid = heads[bid] = heads[heads[bid]];
            }

            return bid;
        }

        Dictionary<string, int> firstOfGroup = [];
        foreach (var (index, bid) in bids.Index())
        {
            if (bid.Block?.Parent is { } parent)
            {
                heads[HeadOf(index)] = HeadOf(parent);
            }

            if (bid.Block?.Group is { } group && !firstOfGroup.TryAdd(group, index))
            {
                heads[HeadOf(index)] = HeadOf(firstOfGroup[group]);
            }
        }

        return Enumerable.Range(0, bids.Count).GroupBy(HeadOf).Select(family => family.ToArray());
    }

    /// <param name="prices">By product.</param>
    public Plan Best(double[] prices)
    {
        _horizon.Cancellation.ThrowIfCancellationRequested();
        var profit = new LinearExpression().Add(_welfare);
        Array.ForEach(_sales, sale => profit.Add(sale.Sold, prices[sale.Product]));
        var best = _links.Choices.TryMaximize(profit, gap: 0) ?? throw new ClearingException($"the solver found no schedule for {_horizon.Periods[0].Bids[Bids[0]].Id} on its own");
        return new(best[_welfare], Tidy(_sales.Select(sale => new Sale(sale.Product, best[sale.Sold])))) { Ratios = Array.ConvertAll(_links.Blocks, block => best[block.Ratio]) };
    }

    /// <summary>What the market gave it.</summary>
    /// <param name="accounts">Of all the periods.</param>
    public Plan Cleared(Clearing[] clearings, HorizonAccounts accounts)
    {
        var products = Products.Of(_horizon);
        Plan sold = new(0, Tidy(Bids.SelectMany(index => clearings.SelectMany((clearing, period) => new Sale[]
        {
            new(products.Energy(period, _horizon.Periods[period].Bids[index].Bus), _horizon.Periods[period].Bids[index].Sign * clearing.Energy[index]),
            new(products.Up(period), clearing.ReserveUp[index]),
            new(products.Down(period), clearing.ReserveDown[index]),
        }))));
        return sold with { Worth = Bids.Sum(accounts.Surplus) / _horizon.PeriodLength.Hours - sold.Revenue(Products.PricesOf(clearings)) };
    }

    public void Dispose() => _program.Dispose();

    private static Sale[] Tidy(IEnumerable<Sale> sales) => [.. sales.Where(sale => Math.Abs(sale.Megawatts) > Schedule.Noise)];
}
