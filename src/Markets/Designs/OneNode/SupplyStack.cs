using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Windfall.Markets.Designs.OneNode;

/// <summary>
/// One node's ways of meeting all demand, by price, in eight scenarios that differ in their farms. Leaving a bid unserved
/// is one of them, at its price. The safe stack holds units, farms' assured parts and unserved bids; the risky stack holds
/// what farms offer beyond m − n.
/// </summary>
internal sealed class SupplyStack
{
    private readonly bool _hasRisk;
    private readonly int[] _farmOfBid;
    private double _fixedNeed;

    public SupplyStack(PriceLadder ladder, bool hasRisk)
    {
        (Ladder, _hasRisk) = (ladder, hasRisk);
        Levels = new Level[ladder.Levels.Length];
        LevelsOfBid = new int[ladder.Bids.Length][];
        _farmOfBid = new int[ladder.Bids.Length];
        List<Farm> farms = [];
        List<WindLevel> wind = [];
        for (int level = 0; level < Levels.Length; level++)
        {
            var (price, steps) = ladder.Levels[level];
            var (windBelow, firstFarm) = (wind.Count, farms.Count);
            foreach (var (bid, step) in steps)
            {
                (LevelsOfBid[bid] ??= new int[ladder.Bids[bid].StepCount])[step] = level;
                _farmOfBid[bid] = ladder.Bids[bid].Kind == ParticipantKind.Wind ? farms.Count : -1;
                if (_farmOfBid[bid] >= 0)
                {
                    farms.Add(new() { Bid = bid, Wind = windBelow });
                }
            }

            if (farms.Count > firstFarm)
            {
                wind.Add(new() { Level = level, Price = price, FirstFarm = firstFarm, EndFarm = farms.Count });
            }

            Levels[level] = new() { Price = price + 0.0, WindBelow = windBelow, WindThrough = wind.Count };
        }

        (Farms, Wind) = ([.. farms], [.. wind]);
        (AssuredBelow, RiskyBelow) = (new Lanes[wind.Count + 1], new Lanes[wind.Count + 1]);
    }

    public PriceLadder Ladder { get; }

    public Level[] Levels { get; }

    /// <summary>By bid, then step.</summary>
    public int[][] LevelsOfBid { get; }

    /// <summary>In order of price.</summary>
    public Farm[] Farms { get; }

    /// <summary>The levels that have farms.</summary>
    public WindLevel[] Wind { get; }

    /// <summary>The assured MW of the first so many wind levels.</summary>
    public Lanes[] AssuredBelow { get; }

    /// <summary>The risky MW of the first so many wind levels.</summary>
    public Lanes[] RiskyBelow { get; }

    /// <summary>The value of all demand, less the cost of the units' must-run.</summary>
    public double FixedWelfare { get; private set; }

    /// <summary>The bid's place among <see cref="Farms"/>, or −1.</summary>
    public int FarmOf(int bid) => _farmOfBid[bid];

    /// <summary>Reads the quantities of the ladder's bids.</summary>
    public void Load()
    {
        foreach (ref var level in Levels.AsSpan())
        {
            (level.Units, level.Demand) = (0, 0);
        }

        (_fixedNeed, FixedWelfare) = (0, 0);
        for (int index = 0; index < LevelsOfBid.Length; index++)
        {
            var bid = Ladder.Bids[index];
            if (bid.Kind == ParticipantKind.Wind)
            {
                Farms[_farmOfBid[index]].MustRun = bid.MustRun;
                SetFarm(index, Vector512.Create(bid.Quantity), Vector512.Create(bid.RangeDown));
            }
            else
            {
                Load(bid, LevelsOfBid[index]);
            }
        }

        double top = 0;
        foreach (ref var level in Levels.AsSpan())
        {
            level.FixedBelow = top;
            level.FixedThrough = top += level.Units + level.Demand;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetFarm(int bid, Lanes quantity, Lanes rangeDown)
    {
        ref var farm = ref Farms[_farmOfBid[bid]];
        var least = Vector512.MinNative(Vector512.Create(farm.MustRun), quantity);
        var assured = _hasRisk ? Vector512.MaxNative(quantity - rangeDown, Lanes.Zero) : quantity;
        var safe = Vector512.MaxNative(assured, least);
        (farm.Quantity, farm.Least, farm.Assured, farm.Risky, farm.Forced) = (quantity, least, safe - least, quantity - safe, safe - assured);
    }

    /// <summary>Stacks the farms as they were last set.</summary>
    /// <returns>What the stacks must cover: all demand less all must-run.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Stack()
    {
        var (need, assuredTop, riskyTop) = (Vector512.Create(_fixedNeed), Lanes.Zero, Lanes.Zero);
        for (int index = 0; index < Wind.Length; index++)
        {
            ref var wind = ref Wind[index];
            var (assured, risky) = (Lanes.Zero, Lanes.Zero);
            for (int farm = wind.FirstFarm; farm < wind.EndFarm; farm++)
            {
                need -= Farms[farm].Least;
                assured += Farms[farm].Assured;
                risky += Farms[farm].Risky;
            }

            (wind.Assured, wind.Risky) = (assured, risky);
            AssuredBelow[index + 1] = assuredTop += assured;
            RiskyBelow[index + 1] = riskyTop += risky;
        }

        return need;
    }

    /// <summary>The safe MW that are cheaper than the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Below(in Level level) => Vector512.Create(level.FixedBelow) + AssuredBelow[level.WindBelow];

    /// <summary>The safe MW up to and including the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Through(in Level level) => Vector512.Create(level.FixedThrough) + AssuredBelow[level.WindThrough];

    /// <summary>What units and assured wind offer at the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Offers(in Level level) => Vector512.Create(level.Units) + (level.WindThrough > level.WindBelow ? Wind[level.WindBelow].Assured : Lanes.Zero);

    private void Load(Bid bid, int[] levels)
    {
        _fixedNeed += bid.Sells ? -bid.LeastEnergy : bid.Quantity;
        FixedWelfare -= bid.LeastEnergy == 0 ? 0 : bid.AreaUpTo(bid.LeastEnergy);
        for (int step = 0; step < levels.Length; step++)
        {
            var (from, to) = bid.Stretch(step);
            ref var level = ref Levels[levels[step]];
            (bid.Sells ? ref level.Units : ref level.Demand) += to - from;
            FixedWelfare += bid.Sells ? 0 : (to - from) * level.Price;
        }
    }

    /// <summary>What is the same in every scenario at one price, and which wind levels come before and with it.</summary>
    internal struct Level
    {
        public double Price, Units, Demand, FixedBelow, FixedThrough;
        public int WindBelow, WindThrough;
    }

    internal struct WindLevel
    {
        public Lanes Assured, Risky;
        public double Price;
        public int Level, FirstFarm, EndFarm;
    }

    /// <summary>A farm's offer in three parts, from the bottom: must-run, assured and risky. Forced is must-run beyond m − n.</summary>
    internal struct Farm
    {
        public Lanes Quantity, Least, Assured, Risky, Forced;
        public double MustRun;
        public int Bid, Wind;
    }
}
