using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Windfall.Markets.Designs.OneNode;

/// <summary>
/// Clears eight scenarios of a <see cref="SupplyStack"/>. The nominal schedule takes the cheapest MW of both stacks.
/// Robustness then swaps the dearest risky MW for the cheapest safe one left, until its budget is spent.
/// Levels are skipped only where they would add exact zeros, so no scenario's bits depend on its neighbours.
/// </summary>
internal sealed class MeritOrderWalk(SupplyStack stack)
{
    private const double Margin = 2 * PriceTraders.Nudge;

    private double _floor;
    private double _rho;
    private double? _robustness;
    private Lanes _need;
    private Lanes _safe;
    private Lanes _risky;

    public SupplyStack Stack => stack;

    /// <summary>In every scenario, safe levels below this are taken whole.</summary>
    public int Lowest { get; private set; }

    /// <summary>In every scenario, safe levels above this are not touched.</summary>
    public int Highest { get; private set; }

    /// <summary>z*, if it was asked for.</summary>
    public Lanes Nominal { get; private set; }

    /// <summary>ρ_max × |z*|.</summary>
    public Lanes Span { get; private set; }

    public Lanes Exposure => stack.Farms.Aggregate(Tidy(_risky), (sum, farm) => sum + farm.Forced);

    /// <summary>Whether any scenario's ρ is above its ρ_max.</summary>
    public bool IsCut => Vector512.EqualsAny(Span, Lanes.Zero)
        || Vector512.GreaterThanAny(_rho * Vector512.Abs(Nominal), Span + Conservativeness.Rounding * (Vector512.Create(1000.0) + Vector512.Abs(Nominal)));

    public void Load(MarketHour market)
    {
        stack.Load();
        (_floor, _rho, _robustness) = (PriceTraders.Floor(market.Bids), market.Settings.Rho ?? 0, market.Settings.Robustness);
    }

    /// <returns>False if must-run exceeds demand in any scenario.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(bool withWelfare)
    {
        var need = _need = stack.Stack();
        if (Vector512.LessThanAny(need, Vector512.Create(-Schedule.Noise)))
        {
            return false;
        }

        var risky = Lanes.Zero;
        for (int index = 0; index < stack.Wind.Length; index++)
        {
            ref var wind = ref stack.Wind[index];
            risky += Clamp(need - stack.Through(stack.Levels[wind.Level]) - stack.RiskyBelow[index], wind.Risky);
        }

        (_risky, _safe, Span) = (risky, need - risky, Lanes.Zero);
        Bracket(_safe - Vector512.Create(Margin), need + Vector512.Create(Margin));
        Nominal = withWelfare ? Welfare() : Lanes.Zero;
        if (Vector512.GreaterThanAny(risky, Lanes.Zero))
        {
            var span = SwapAll();
            Span = span &= Vector512.GreaterThan(span, Vector512.Create(Schedule.Noise));
            var budget = _robustness is { } share ? share * span : _rho * Vector512.Abs(Nominal);
            _risky = Vector512.MaxNative(risky - SwapWithin(budget), Lanes.Zero) & Vector512.LessThan(budget, span);
            _safe = need - _risky;
        }

        return true;
    }

    /// <summary>The dearest MW taken from either stack: an accepted offer, or a bid not fully served.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Price()
    {
        var (price, nudge) = (Vector512.Create(_floor), Vector512.Create(PriceTraders.Nudge));
        for (int index = Lowest; index <= Highest; index++)
        {
            ref var level = ref stack.Levels[index];
            price = Vector512.ConditionalSelect(Vector512.GreaterThan(_safe - stack.Below(level), nudge), Vector512.Create(level.Price), price);
        }

        for (int index = stack.Levels[Lowest].WindBelow; index < stack.Wind.Length; index++)
        {
            var offer = Vector512.Create(stack.Wind[index].Price + 0.0);
            price = Vector512.ConditionalSelect(Vector512.GreaterThan(_risky - stack.RiskyBelow[index], nudge) & Vector512.GreaterThan(offer, price), offer, price);
        }

        return price;
    }

    /// <summary>At one price, offers are taken before demand goes unserved, and each side shares in proportion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes EnergyOf(int index)
    {
        if (stack.FarmOf(index) is >= 0 and int farm)
        {
            return EnergyOf(stack.Farms[farm]);
        }

        var (bid, levels) = (stack.Ladder.Bids[index], stack.LevelsOfBid[index]);
        var (taken, whole) = (Lanes.Zero, 0.0);
        for (int step = 0; step < levels.Length; step++)
        {
            var (from, to) = bid.Stretch(step);
            whole += to - from;
            if (levels[step] < Lowest)
            {
                taken += Vector512.Create(to - from);
            }
            else if (levels[step] <= Highest)
            {
                ref var level = ref stack.Levels[levels[step]];
                var (left, offers, own) = (_safe - stack.Below(level), stack.Offers(level), Vector512.Create(to - from));
                taken += bid.Sells ? Portion(left, offers, own) : Portion(left - offers, Vector512.Create(level.Demand), own);
            }
        }

        var (least, most) = (Vector512.Create(bid.LeastEnergy), Vector512.Create(bid.Quantity));
        var isWhole = Vector512.Equals(taken, Vector512.Create(whole));
        return bid.Sells ? Vector512.ConditionalSelect(isWhole, most, least + taken) : Vector512.AndNot(most - taken, isWhole);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes EnergyOf(in SupplyStack.Farm farm)
    {
        ref var wind = ref stack.Wind[farm.Wind];
        ref var level = ref stack.Levels[wind.Level];
        var assured = wind.Level < Lowest ? farm.Assured : Portion(_safe - stack.Below(level), stack.Offers(level), farm.Assured);
        var risky = Portion(_risky - stack.RiskyBelow[farm.Wind], wind.Risky, farm.Risky);

        // A farm that is taken whole gets its very quantity, rather than the rounded sum of its parts.
        return Vector512.ConditionalSelect(Vector512.Equals(assured, farm.Assured) & Vector512.Equals(risky, farm.Risky), farm.Quantity, farm.Least + assured + risky) + Lanes.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Clamp(Lanes value, Lanes most) => Vector512.MinNative(Vector512.MaxNative(value, Lanes.Zero), most);

    private static Lanes Tidy(Lanes value) => value & Vector512.GreaterThan(value, Vector512.Create(Schedule.Noise));

    /// <summary>One member's part of what a level gets when <paramref name="left"/> MW are still needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Portion(Lanes left, Lanes room, Lanes own)
    {
        var noise = Vector512.Create(Schedule.Noise);
        var part = Vector512.EqualsAll(own, room) ? left : left * (own / room);
        return Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(left + noise, room), own, part & Vector512.GreaterThan(left, noise));
    }

    /// <summary>Moves the bracket from where the last scenarios left it, since these will be near.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bracket(Lanes least, Lanes most)
    {
        var (levels, low, high) = (stack.Levels, Lowest, Highest);
        while (low > 0 && Vector512.GreaterThanAny(stack.Below(levels[low]), least))
        {
            low--;
        }

        while (low < levels.Length - 1 && Vector512.LessThanOrEqualAll(stack.Through(levels[low]), least))
        {
            low++;
        }

        while (high < levels.Length - 1 && Vector512.LessThanAny(stack.Through(levels[high]), most))
        {
            high++;
        }

        while (high > low && Vector512.GreaterThanOrEqualAll(stack.Below(levels[high]), most))
        {
            high--;
        }

        (Lowest, Highest) = (low, high);
    }

    /// <summary>The MW of a wind level's risky part that a safe level would replace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Overlap(int wind, in SupplyStack.Level level) => Vector512.MaxNative(
        Vector512.MinNative(stack.RiskyBelow[wind + 1], _need - stack.Below(level)) - Vector512.MaxNative(stack.RiskyBelow[wind], _need - stack.Through(level)),
        Lanes.Zero);

    /// <returns>What it costs to swap every risky MW.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SwapAll()
    {
        var cost = Lanes.Zero;
        for (int wind = stack.Wind.Length - 1; wind >= 0; wind--)
        {
            for (int index = Math.Max(Lowest, stack.Wind[wind].Level + 1); index <= Highest; index++)
            {
                cost += Overlap(wind, stack.Levels[index]) * (stack.Levels[index].Price - stack.Wind[wind].Price);
            }
        }

        return cost;
    }

    /// <returns>The MW that the budget swaps.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SwapWithin(Lanes budget)
    {
        var swapped = Lanes.Zero;
        for (int wind = stack.Wind.Length - 1; wind >= 0; wind--)
        {
            for (int index = Math.Max(Lowest, stack.Wind[wind].Level + 1); index <= Highest; index++)
            {
                double loss = stack.Levels[index].Price - stack.Wind[wind].Price;
                var overlap = Overlap(wind, stack.Levels[index]);
                swapped += Clamp(budget * (1 / loss), overlap);
                budget -= overlap * loss;
            }
        }

        return swapped;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Welfare()
    {
        var welfare = Vector512.Create(stack.FixedWelfare);
        foreach (ref var farm in stack.Farms.AsSpan())
        {
            welfare -= farm.Least * stack.Wind[farm.Wind].Price;
        }

        for (int index = 0; index < stack.Wind.Length; index++)
        {
            welfare -= Clamp(_risky - stack.RiskyBelow[index], stack.Wind[index].Risky) * stack.Wind[index].Price;
        }

        foreach (ref var level in stack.Levels.AsSpan(0, Highest + 1))
        {
            welfare -= Clamp(_safe - stack.Below(level), stack.Offers(level) + Vector512.Create(level.Demand)) * level.Price;
        }

        return welfare;
    }
}
