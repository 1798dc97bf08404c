using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Designs.Deterministic;
using Windfall.Markets.Designs.LightRobust;
using Windfall.Markets.Designs.SlopedDemand;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Tests.Designs;

/// <summary>Short ways to write an hour's market and to clear it.</summary>
internal static class Bidding
{
    public static readonly string[] SevenDesigns =
        ["auction", "sequential", "co-optimized", "light-robust", "light-robust-fixed", "light-robust-variable", "light-robust-combined"];

    public static Bid Unit(string id, double capacity, double price) =>
        new() { Id = id, Kind = ParticipantKind.Conventional, Quantity = capacity, Capacity = capacity, Price = price };

    public static Bid Stepped(string id, params PriceStep[] steps) => Unit(id, steps.Sum(step => step.Quantity), steps[0].Price) with { Steps = steps };

    public static Bid Farm(string id, double forecast, double down, double up = 0, double price = 0) =>
        new() { Id = id, Kind = ParticipantKind.Wind, Quantity = forecast, Forecast = forecast, Capacity = forecast + up, Price = price, RangeDown = down, RangeUp = up };

    public static Bid Load(string id, double quantity, double? price = null) =>
        new() { Id = id, Kind = ParticipantKind.Demand, Quantity = quantity, Forecast = quantity, Price = price ?? 1000, Inelastic = price is null };

    public static Bid Up(this Bid bid, double limit, double price, double activation = 0) => bid with { ReserveUp = limit, ReserveUpPrice = price, ActivationUpPrice = activation };

    public static Bid Down(this Bid bid, double limit, double price, double activation = 0) => bid with { ReserveDown = limit, ReserveDownPrice = price, ActivationDownPrice = activation };

    public static Bid At(this Bid bid, int bus) => bid with { Bus = bus };

    public static MarketHour Market(params Bid[] bids) => new() { Bids = bids, Settings = new() { Design = "any" } };

    public static MarketHour Requiring(this MarketHour market, double up, double down = 0, double? shortfallPrice = null) =>
        market with { Settings = market.Settings with { ReserveUp = up, ReserveDown = down, ReserveShortfallPrice = shortfallPrice } };

    public static MarketHour WithRho(this MarketHour market, double rho) => market with { Settings = market.Settings with { Rho = rho, Robustness = null } };

    public static MarketHour WithRobustness(this MarketHour market, double share) => market with { Settings = market.Settings with { Rho = null, Robustness = share } };

    public static MarketHour On(this MarketHour market, int buses, params (int From, int To, double Reactance, double Capacity)[] lines) => market with
    {
        Grid = new([.. Enumerable.Range(0, buses).Select(bus => $"b{bus}")], [.. lines.Select((line, index) => new Branch($"l{index}", line.From, line.To, line.Reactance, line.Capacity))]),
    };

    public static IMarketClearer Fast(string design) => Extensions.None.FindDesign(design).CreateClearer();

    public static IMarketClearer Plain(string design) => new SlopedDemandClearer(InSteps(design));

    private static HorizonClearer InSteps(string design) => design switch
    {
        "auction" => Auction.Clearer(LpEngine.PlainGlop),
        "sequential" => new Sequential(LpEngine.PlainGlop),
        "co-optimized" => CoOptimized.Clearer(LpEngine.PlainGlop),
        "light-robust" => LightRobustDesign.Clearer(LightRobustReserve.None, LpEngine.PlainGlop),
        _ => LightRobustDesign.Clearer(Enum.Parse<LightRobustReserve>(design["light-robust-".Length..], ignoreCase: true), LpEngine.PlainGlop),
    };

    public static Clearing ClearedBy(this MarketHour market, string design)
    {
        using var clearer = Fast(design);
        return clearer.Clear(market);
    }

    /// <returns>Null if the market is infeasible, as opposed to a failure of the solver.</returns>
    public static Clearing? TryClear(this IMarketClearer clearer, MarketHour market)
    {
        try
        {
            return clearer.Clear(market);
        }
        catch (ClearingException refusal) when (refusal.Message.Contains(" MW") || refusal.Message.Contains("not both"))
        {
            return null;
        }
    }

    public static double Detail(this Clearing clearing, string key) => (double)clearing.Details()[key];

    public static void AssertNear(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = 1e-6, string what = "")
    {
        bool isNear = expected.Count == actual.Count && expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
        Assert.True(isNear, isNear ? null : $"{what}\nexpected {string.Join(", ", expected)}\nactual   {string.Join(", ", actual)}");
    }
}
