using Google.OrTools.LinearSolver;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>
/// One hour's welfare from the schedules and its wind alone, with no price or payment of the product's. Its two programs
/// are written with angles, apart from the product's. Offers are flat, and demand departs from its quantity only by its bias.
/// </summary>
/// <param name="schedules">By hour, then id.</param>
internal sealed class WelfareFromQuantities(
    MarketCase source, int hour, IReadOnlyList<IReadOnlyDictionary<string, ScheduleEntry>> schedules, Func<WindFarm, double> available)
{
    /// <summary>The hour of the truthful auction, where periods are linked and it cannot be solved alone.</summary>
    public ClearedHour? LinkedAuction { get; init; }

    /// <summary>What the run says, where adaptive bids leave the reserve of each unit unknown.</summary>
    public (double ReserveCost, double BalancingCost)? Reported { get; init; }

    private double Lost => source.Market.ValueOfLostLoad;

    private double ReserveCost => Reported?.ReserveCost
        ?? source.Conventional.Sum(unit => unit.ReserveUpPrice[hour] * Own(unit).ReserveUp.Value + unit.ReserveDownPrice[hour] * Own(unit).ReserveDown.Value);

    public double Under(SettlementRule rule) =>
        source.Demand.Sum(load => ValueOf(load) * Taken(load))
        - source.Conventional.Sum(unit => unit.Price[hour] * Own(unit).Energy + CostOfBeingOn(unit))
        - source.Wind.Sum(farm => farm.Price[hour] * available(farm))
        - source.Storage.Sum(store => store.Price[hour] * Math.Max(Own(store).Energy, 0))
        - source.Blocks.Sum(block => block.Price * Own(block).Energy)
        - ReserveCost
        + (rule == SettlementRule.Linear ? TradedOutside() : Redispatched());

    private ScheduleEntry Own(Participant participant) => schedules[hour][participant.Id];

    private bool IsOn(ConventionalUnit unit, int at) => unit.MinOutput is null || (at >= 0 && schedules[at][unit.Id].Energy > 1e-6);

    private double CostOfBeingOn(ConventionalUnit unit) =>
        unit.MinOutput is null ? 0
            : !IsOn(unit, hour) ? (IsOn(unit, hour - 1) ? unit.StopCost ?? 0 : 0)
            : unit.NoLoadCost[hour] + (IsOn(unit, hour - 1) ? 0 : unit.StartCost[0].Cost);

    /// <summary>What was bought, and with free bids what was offered as far as output, capacity and the ramps on both sides allow.</summary>
    private (double Up, double Down) Activatable(ConventionalUnit unit)
    {
        var (energy, heldUp, heldDown, _) = Own(unit);
        if (!source.Settlement.FreeBids || !IsOn(unit, hour) || unit.Price[hour] > source.Market.PriceCap)
        {
            return (heldUp.Value, Math.Min(heldDown.Value, energy));
        }

        double offered = unit.Capacity[hour] - (source.Strategies.GetValueOrDefault(unit.Id)?.Levers.Withhold ?? 0);
        double most = Math.Min(offered, energy + unit.ReserveUp[hour]);
        double least = Math.Max(unit.MinOutput?[hour] ?? 0, energy - unit.ReserveDown[hour]);
        if (unit.RampUp is { } rampUp && unit.RampDown is { } rampDown)
        {
            double? before = hour > 0 ? schedules[hour - 1][unit.Id].Energy : null;
            double? after = hour + 1 < schedules.Count ? schedules[hour + 1][unit.Id].Energy : null;
            double FallInto(int at) => at is 0 or RandomFeatures.Hours ? rampDown : Math.Max(rampDown, unit.Capacity[at - 1] - unit.Capacity[at]);
            most = Math.Min(most, Math.Min(before + rampUp ?? most, after + FallInto(hour + 1) ?? most));
            least = Math.Max(least, Math.Max(before - FallInto(hour) ?? least, after - rampUp ?? least));
        }

        return (Math.Max(heldUp.Value, most - energy), Math.Max(heldDown.Value, energy - least));
    }

    private double ValueOf(Demand load) => load.Price?[hour] ?? Lost;

    private double Share(Demand load) => Own(load).Energy / (load.Quantity[hour] - (source.Strategies.GetValueOrDefault(load.Id)?.Levers.Withhold ?? 0));

    private double Taken(Demand load) => Share(load) * (load.Quantity[hour] + load.Bias[hour]);

    private double Unserved(Demand load) => load.Price is null ? (1 - Share(load)) * load.Quantity[hour] : 0;

    private double TradedOutside()
    {
        double surplus = source.Wind.Sum(farm => available(farm) - Own(farm).Energy) + source.Demand.Sum(load => Own(load).Energy - Taken(load));
        double unserved = source.Demand.Sum(Unserved), late = Math.Clamp(surplus, 0, Math.Max(unserved, 0)), net = surplus - late;
        (string Bus, double Long)[] imbalances =
        [
            .. source.Wind.Select(farm => (farm.Bus, available(farm) - Own(farm).Energy)),
            .. source.Demand.Select(load => (load.Bus, Own(load).Energy - Taken(load) - (late > 0 ? late * Unserved(load) / unserved : 0))),
        ];

        var (prices, dearest) = LinkedAuction is null ? SolveAuction() : ReadAuction(LinkedAuction);
        double Price(string bus) => prices[source.Lines.Count > 0 ? bus : "system"];
        double rent = imbalances.Sum(each => Math.Max(Price(each.Bus) - dearest, 0) * each.Long);
        return Lost * late + imbalances.Sum(each => Price(each.Bus) * each.Long) - Math.Max(rent, 0)
            - source.Settlement.Slope * net * net / 2 - source.Settlement.Jump * Math.Abs(net) / 2;
    }

    /// <returns>By bus: the prices. And the dearest accepted offer, if inelastic demand goes unserved.</returns>
    private (IReadOnlyDictionary<string, double> Prices, double Dearest) SolveAuction()
    {
        using var auction = new PlainNetwork(source);
        var offers = source.Conventional.Select(unit => (Price: unit.Price[hour], Sold: auction.Add(unit.Bus, 1, unit.Capacity[hour], unit.Price[hour])))
            .Concat(source.Wind.Select(farm => (Price: farm.Price[hour], Sold: auction.Add(farm.Bus, 1, farm.Forecast[hour], farm.Price[hour])))).ToList();
        var bids = source.Demand.Select(load => (Load: load, Bought: auction.Add(load.Bus, -1, load.Quantity[hour], ValueOf(load)))).ToList();
        auction.LeastCost();
        bool scarce = bids.Any(bid => bid.Load.Price is null && bid.Bought.SolutionValue() < bid.Load.Quantity[hour] - 1e-6);
        double dearest = scarce ? offers.Where(offer => offer.Sold.SolutionValue() > 1e-6).Max(offer => offer.Price) : double.PositiveInfinity;
        return (auction.Buses.ToDictionary(bus => bus == "" ? "system" : bus, auction.Price), dearest);
    }

    private (IReadOnlyDictionary<string, double> Prices, double Dearest) ReadAuction(ClearedHour auction)
    {
        var offers = source.Conventional.Concat<Producer>(source.Wind).Select(producer => (producer.Id, Price: producer.Price[hour]))
            .Concat(source.Storage.Select(store => (store.Id, Price: store.Price[hour])))
            .Concat(source.Blocks.Select(block => (block.Id, block.Price)));
        double dearest = offers.Where(offer => auction.Schedule[offer.Id].Energy > 1e-6).Max(offer => offer.Price);
        return (auction.Prices.Energy, auction.Totals.Unserved > 1e-6 ? dearest : double.PositiveInfinity);
    }

    /// <summary>Activation costs what its prices say, so the study must count them as costs or leave them at the curve.</summary>
    private double Redispatched()
    {
        if (Reported is { } reported)
        {
            // The balancing cost counts the wind beyond its schedule, which is counted above already.
            return source.Wind.Sum(farm => farm.Price[hour] * (available(farm) - Own(farm).Energy)) - reported.BalancingCost;
        }

        using var grid = new PlainNetwork(source);
        foreach (var unit in source.Conventional)
        {
            var (up, down) = Activatable(unit);
            grid.Inject(unit.Bus, Own(unit).Energy);
            grid.Add(unit.Bus, 1, up, (unit.ActivationUpPrice ?? unit.Price)[hour]);
            grid.Add(unit.Bus, -1, down, (unit.ActivationDownPrice ?? unit.Price)[hour]);
        }

        foreach (var firm in source.Storage.Concat<Participant>(source.Blocks))
        {
            grid.Inject(firm.Bus, Own(firm).Energy);
        }

        foreach (var farm in source.Wind)
        {
            grid.Inject(farm.Bus, available(farm));
            grid.Add(farm.Bus, -1, available(farm), farm.Price[hour]);
        }

        foreach (var load in source.Demand)
        {
            grid.Inject(load.Bus, -Taken(load));
            grid.Add(load.Bus, 1, Taken(load), Lost);
            grid.Add(load.Bus, -1, Math.Max(Unserved(load), 0), Lost);
        }

        grid.Buses.ToList().ForEach(bus => grid.Add(bus, -1, double.PositiveInfinity, -source.Market.SurplusCost));
        return -grid.LeastCost();
    }
}
