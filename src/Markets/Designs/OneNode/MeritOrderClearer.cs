using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Designs.OneNode;

/// <summary>
/// Clears <c>auction</c> and <c>light-robust</c> on one node with no solver, eight scenarios at a time. A single market
/// takes the same walk, so both give the same bits. Networks and infeasible periods go to the design's linear program.
/// </summary>
internal sealed class MeritOrderClearer(HorizonClearer general, bool lightRobust) : HorizonClearer
{
    private MeritOrderWalk? _walk;

    public static HorizonClearer Before(HorizonClearer general, bool lightRobust, LpEngine engine) =>
        engine == LpEngine.PlainGlop ? general : new MeritOrderClearer(general, lightRobust);

    protected override IDisposable? Inner => general;

    public override Clearing[] Clear(Horizon horizon) =>
        horizon is { Periods: [var market], Before: null } && Load(market) is { } walk && walk.Run(withWelfare: lightRobust) ? [Read(market, walk)] : general.Clear(horizon);

    private Clearing Read(MarketHour market, MeritOrderWalk walk)
    {
        var clearing = ScheduleOf(walk).At([walk.Price().ToScalar()]);
        if (!lightRobust)
        {
            return clearing;
        }

        var (rho, exposure) = (new Conservativeness(market, Schedule.Tidy(walk.Nominal.ToScalar()), walk.Span.ToScalar()), walk.Exposure.ToScalar());
        double[] EnergyAt(double robustness)
        {
            walk.Load(market with { Settings = market.Settings with { Robustness = robustness } });
            walk.Run(withWelfare: false);
            return ScheduleOf(walk).Energy;
        }

        return clearing with { Details = () => rho.Details(exposure), Warnings = rho.Warnings, Yardsticks = market.Bids.HasSteppedDemand() ? [EnergyAt(0), EnergyAt(1)] : [] };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ColumnClearing? TryClear(MarketHour market, IReadOnlyList<VaryingFarm> farms, ColumnPool pool)
    {
        if (Load(market) is not { } walk)
        {
            return null;
        }

        var (stack, tile, varying) = (walk.Stack, new TileResults(walk, pool), farms.ToArray());
        bool usesRho = lightRobust && market.Settings.Rho > 0, isCut = false;
        for (int at = 0; at < pool.Count; at += Column.Lanes)
        {
            foreach (ref readonly var farm in varying.AsSpan())
            {
                stack.SetFarm(farm.Index, Lanes(farm.Quantity, at, pool.Count), Lanes(farm.RangeDown, at, pool.Count));
            }

            if (!walk.Run(withWelfare: usesRho))
            {
                return null;
            }

            isCut = isCut || (usesRho && walk.IsCut);
            tile.Record(at);
        }

        return new(tile.Energy(), tile.Price, lightRobust ? Conservativeness.WarningsFor(market, isCut) : []);
    }

    private static Schedule ScheduleOf(MeritOrderWalk walk)
    {
        var schedule = new Schedule(walk.Stack.Ladder.Bids.Length);
        for (int bid = 0; bid < schedule.Energy.Length; bid++)
        {
            schedule.Energy[bid] = walk.EnergyOf(bid).ToScalar();
        }

        return schedule;
    }

    /// <summary>Lanes past the last scenario repeat a real one, since padding could be infeasible or make a constant vary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Lanes(in Column column, int at, int count) => count - at >= Column.Lanes
        ? column.Load(at)
        : Vector512.ConditionalSelect(Vector512.LessThan(Vector512<double>.Indices, Vector512.Create<double>(count - at)), column.Load(at), Vector512.Create(column[at]));

    private MeritOrderWalk? Load(MarketHour market)
    {
        if (market.Grid.Buses.Count > 1 || market.Grid.Branches.Count > 0 || market.Bids.Count == 0)
        {
            return null;
        }

        if (_walk?.Stack.Ladder.TryLoad(market.Bids.Span()) != true)
        {
            _walk = new MeritOrderWalk(new SupplyStack(new PriceLadder(market.Bids), lightRobust));
        }

        _walk.Load(market);
        return _walk;
    }
}
