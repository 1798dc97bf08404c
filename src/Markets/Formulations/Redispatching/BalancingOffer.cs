using System.Runtime.CompilerServices;

namespace Windfall.Markets.Formulations.Redispatching;

/// <summary>What the TSO can do about an imbalance. At equal prices it prefers the earlier one.</summary>
internal enum Remedy
{
    ActivateUp,
    Shed,
    ServeLate,
    ActivateDown,
    Spill,
    Dump,
}

/// <summary>One remedy from one bid, or a dump at one bus.</summary>
/// <param name="Bid">An index into the period's bids; -1 for a dump.</param>
/// <param name="Price">What a MW more at the bus costs, or a MW less there pays back.</param>
/// <param name="Most">Its size, before the realisation limits it.</param>
/// <param name="Behind">The MW of the realisation that an earlier offer of the same bid has claimed; NaN if the realisation sets no limit.</param>
internal readonly record struct BalancingOffer(int Bid, int Bus, Remedy Remedy, double Price, double Most, double Behind = double.NaN)
{
    /// <summary>MW below which a difference is a solver's rounding, and must neither shed load nor set a price.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>+1 if it adds power to its bus, else -1.</summary>
    public int Direction => Remedy <= Remedy.Shed ? 1 : -1;

    /// <summary>The place in a realisation of the figure that limits it.</summary>
    public int LimitedBy { get; init; } = Bid;

    public double LimitAt(ReadOnlySpan<double> actual) => double.IsNaN(Behind) ? Most : Math.Clamp(actual[LimitedBy] - Behind, 0, Most);

    public void Record(double moved, Balancing result)
    {
        result.Cost += Direction * Price * moved;
        switch (Remedy)
        {
            case Remedy.ActivateUp or Remedy.ActivateDown:
                result.Activated[Bid] += Direction * moved;
                break;
            case Remedy.ServeLate:
                result.ServedLate[Bid] += moved;
                break;
            case Remedy.Dump:
                result.Dumped += moved;
                result.DumpedByBus?[Bus] += moved;
                break;
            default:
                result.Curtailed[Bid] += moved;
                break;
        }
    }

    /// <param name="moves">By offer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Record(ReadOnlySpan<BalancingOffer> offers, double[] moves, Balancing result)
    {
        for (int index = 0; index < offers.Length; index++)
        {
            if (moves[index] > Tolerance)
            {
                offers[index].Record(moves[index], result);
            }
        }
    }

    public static BalancingOffer DumpAt(int bus, MarketHour market) =>
        new(-1, bus, Remedy.Dump, -market.Settings.SurplusCost, double.PositiveInfinity);
}
