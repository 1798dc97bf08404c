using Windfall.Markets.Bids;

namespace Windfall.Markets.Settlement;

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
/// <param name="Bid">An index into the hour's bids; -1 for a dump.</param>
/// <param name="Price">What a MW more at the bus costs, or a MW less there pays back.</param>
/// <param name="Most">Its size, before the realisation limits it.</param>
/// <param name="Behind">The MW of the realisation that an earlier offer of the same bid has claimed; NaN if the realisation sets no limit.</param>
internal readonly record struct BalancingOffer(int Bid, int Bus, Remedy Remedy, double Price, double Most, double Behind = double.NaN)
{
    /// <summary>MW below which a difference is a solver's rounding, and must neither shed load nor set a price.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>+1 if it adds power to its bus, else -1.</summary>
    public int Direction => Remedy <= Remedy.Shed ? 1 : -1;

    public double LimitAt(ReadOnlySpan<double> actual) => double.IsNaN(Behind) ? Most : Math.Clamp(actual[Bid] - Behind, 0, Most);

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
                break;
            default:
                result.Curtailed[Bid] += moved;
                break;
        }
    }

    /// <summary>Lists a bid's offers, given the reserve that it can deliver. Which there are depends on the bid alone.</summary>
    public static void List(List<BalancingOffer> offers, MarketHour market, int index, double up, double down)
    {
        var bid = market.Bids[index];
        switch (bid.Kind)
        {
            case ParticipantKind.Demand:
                offers.Add(new(index, bid.Bus, Remedy.Shed, market.Settings.ValueOfLostLoad, double.PositiveInfinity, 0));
                break;

            // All that a farm can give already counts as its imbalance, so it can only go down, and by its output at most.
            case ParticipantKind.Wind:
                bool activates = bid.ReserveDown > 0 && bid.ActivationDownPrice >= bid.Price;
                if (activates)
                {
                    offers.Add(new(index, bid.Bus, Remedy.ActivateDown, bid.ActivationDownPrice, down, 0));
                }

                offers.Add(new(index, bid.Bus, Remedy.Spill, bid.Price, double.PositiveInfinity, activates ? down : 0));
                break;

            default:
                if (bid.ReserveUp > 0)
                {
                    offers.Add(new(index, bid.Bus, Remedy.ActivateUp, bid.ActivationUpPrice, up));
                }

                if (bid.ReserveDown > 0)
                {
                    offers.Add(new(index, bid.Bus, Remedy.ActivateDown, bid.ActivationDownPrice, down));
                }

                break;
        }
    }

    public static BalancingOffer DumpAt(int bus, MarketHour market) =>
        new(-1, bus, Remedy.Dump, -market.Settings.SurplusCost, double.PositiveInfinity);
}
