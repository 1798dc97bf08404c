using Windfall.Markets.Bids;
using Windfall.Markets.Core;
using Windfall.Markets.Designs;

namespace Windfall.Markets.Tests.Designs.Linked;

/// <summary>Short ways to write linked periods and to clear them.</summary>
internal static class Days
{
    public static Bid With(this Bid bid, UnitTerms terms) => bid with { Unit = terms };

    public static Bid Ramping(this Bid bid, double ramp) => bid with { Unit = new() { RampUp = ramp, RampDown = ramp } };

    public static Bid Store(string id, double power, double energy, double efficiency = 1, double final = 0, double inflow = 0) => new()
    {
        Id = id,
        Kind = ParticipantKind.Storage,
        Quantity = power,
        Capacity = power,
        Price = 0,
        Store = new(power, energy, efficiency, efficiency, final, inflow),
    };

    public static Bid Block(string id, double quantity, double price, double least = 1, bool buys = false, int? parent = null, string group = null) =>
        new() { Id = id, Kind = ParticipantKind.Block, Quantity = quantity, Price = price, Block = new(buys, least, parent, group) };

    /// <summary>The same bids in each period, and last a load.</summary>
    public static Horizon Day(double[] loads, params Bid[] bids) => Of([.. loads.Select(load => Bidding.Market([.. bids, Bidding.Load("load", load)]))]);

    public static Horizon Of(MarketHour[] periods) =>
        new([.. periods.Select((market, period) => market with { Hour = period, Settings = market.Settings with { Gap = 0 } })]) { Before = new CarriedState[periods[0].Bids.Count] };

    public static Horizon From(this Horizon horizon, int bid, CarriedState state) => horizon with { Before = [.. horizon.Before.Select((known, index) => index == bid ? state : known)] };

    public static Horizon InMinutes(this Horizon horizon, int minutes) => horizon.Select(market => market with { PeriodLength = new PeriodLength(minutes) });

    public static Clearing[] ClearedBy(this Horizon horizon, string design)
    {
        using var clearer = HorizonClearer.Of(Bidding.Fast(design));
        return clearer.Clear(horizon);
    }

    public static double[] EnergyOf(this Clearing[] clearings, int bid) => [.. clearings.Select(clearing => clearing.Energy[bid])];

    public static double[] Prices(this Clearing[] clearings) => [.. clearings.Select(clearing => clearing.EnergyPrices[0])];
}
