using static Windfall.Markets.Experiments.DayAhead;

namespace Windfall.Markets.Experiments;

/// <summary>What <c>clear</c> says of one period.</summary>
internal static class ClearedHours
{
    /// <param name="moved">After redispatch, or the same clearing without any.</param>
    public static ClearedHour Describe(PreparedCase prepared, MarketHour market, Clearing clearing, Clearing moved)
    {
        var accounts = new ClearingAccounts(market, clearing);
        var grid = market.Grid;
        bool hasZones = prepared.Source.Redispatches || prepared.Zones.Names.Length > 1;
        var prices = ByName(grid.Buses, clearing.EnergyPrices);
        foreach (var (bus, node) in prepared.MergedBuses)
        {
            prices[bus] = Rounded(clearing.EnergyPrices[node]);
        }

        return new(
            Money(market, accounts.EnergyCost),
            Money(market, accounts.ReserveCost),
            Money(market, accounts.EnergyWelfare),
            Money(market, accounts.Welfare),
            new(prices, Rounded(clearing.ReserveUpPrice), Rounded(clearing.ReserveDownPrice)),
            market.Bids.Index().ToDictionary(bid => bid.Item.Id, bid => EntryOf(accounts, bid.Index)),
            TotalsOf(accounts),
            ByLine(grid, moved.Flows),
            clearing.Details?.Invoke() ?? [])
        {
            Mitigated = market.Settings.Mitigation is null ? null : Array.ConvertAll(clearing.Mitigated, unit => market.Bids[unit].Id),
            NetPositions = hasZones
                ? ByName(prepared.Zones.Names, prepared.Zones.Sum(grid.Injections(market.Bids, clearing.Energy)))
                : null,
            MarketFlows = hasZones ? ByLine(grid, clearing.Flows) : null,
            Redispatch = grid.Branches.Count == 0 ? null : Describe(market, moved.Redispatch ?? Redispatch.None(market.Bids.Count)),
        };
    }

    private static double Money(MarketHour market, double rate) => Rounded(rate * market.PeriodLength.Hours);

    private static Dictionary<string, double> ByName(IEnumerable<string> names, double[] values) =>
        names.Zip(values.Select(Rounded)).ToDictionary();

    private static Dictionary<string, double> ByLine(Grid grid, double[] flows) => ByName(grid.Branches.Select(line => line.Id), flows);

    private static Dictionary<string, double> WithoutZeros(Dictionary<string, double> all) =>
        all.Where(own => own.Value != 0).ToDictionary();

    private static ClearedRedispatch Describe(MarketHour market, Redispatch redispatch) =>
        new(Rounded(redispatch.Volume), Money(market, redispatch.Cost), Money(market, redispatch.TotalPaid))
        {
            Prices = redispatch.Prices is { } prices ? ByName(market.Grid.Buses, prices) : null,
            Moves = redispatch.Prices is null ? null : WithoutZeros(ByName(market.Bids.Select(bid => bid.Id), redispatch.Moves)),
            Dumped = redispatch.Dumped is { } dumped ? WithoutZeros(ByName(market.Grid.Buses, dumped)) : null,
        };

    private static ScheduleEntry EntryOf(ClearingAccounts accounts, int index)
    {
        var (market, clearing) = accounts;
        var bid = market.Bids[index];
        double energy = Rounded(clearing.Energy[index]);
        if (bid is { Sells: false, Block: null })
        {
            return new(energy);
        }

        double makeWhole = Money(market, clearing.Linked?.MakeWhole[index] ?? accounts.MakeWhole(index));
        return new(energy, Rounded(clearing.ReserveUp[index]), Rounded(clearing.ReserveDown[index]), makeWhole)
        {
            On = bid.Unit is { IsCommitted: true } ? clearing.On?[index] == false ? 0 : 1 : null,
            Level = bid.Store is null ? null : Rounded(clearing.Levels![index]),
        };
    }

    private static ClearedTotals TotalsOf(ClearingAccounts accounts)
    {
        var (market, clearing) = accounts;
        double Energy(ParticipantKind kind) => Total(market, clearing.Energy, bid => bid.Kind == kind);
        double? Injection(ParticipantKind kind) => clearing.Linked is null || market.Bids.All(bid => bid.Kind != kind)
            ? null
            : Rounded(market.Bids.Zip(clearing.Energy, (bid, energy) => bid.Kind == kind ? bid.Sign * energy : 0).Sum());

        return new(
            Energy(ParticipantKind.Conventional),
            Energy(ParticipantKind.Wind),
            Energy(ParticipantKind.Demand),
            Rounded(accounts.Unserved),
            Rounded(clearing.ReserveUp.Sum()),
            Rounded(clearing.ReserveDown.Sum()))
        {
            Storage = Injection(ParticipantKind.Storage),
            Blocks = Injection(ParticipantKind.Block),
        };
    }
}
