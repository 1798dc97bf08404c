using System.Runtime.InteropServices;

namespace Windfall.Markets.Stages.Zones;

/// <summary>What the TSO can choose from in a redispatch, at prices that include the penalty.</summary>
internal sealed class MoveOffers(RedispatchSettings settings)
{
    /// <summary>MW by which rounding may miss a ramp.</summary>
    private const double Rounding = 1e-6;

    private readonly List<BalancingOffer> _offers = [];

    /// <summary>By bid: the move that brings it within its ramps from the period before. Its offers start from there.</summary>
    public double[] Forced { get; private set; } = [];

    /// <summary>Which offers there are depends on the true bids alone. Some may be empty.</summary>
    public ReadOnlySpan<BalancingOffer> All => CollectionsMarshal.AsSpan(_offers);

    /// <summary>The price where nothing sets one, as in the day-ahead market.</summary>
    public double Cheapest => _offers.Where(offer => offer.Most > 0).Select(offer => offer.Price).DefaultIfEmpty().Min();

    public static bool IsMoved(Bid bid) => bid.Kind is ParticipantKind.Conventional or ParticipantKind.Wind;

    /// <summary>What it adds to its true costs for each MWh that it is moved.</summary>
    public double MarkupOf(Bid declared) => settings.Rule == RedispatchRule.Market ? Math.Max(declared.RedispatchMarkup, 0) : 0;

    /// <param name="roomOf">By bid: how far its offer, commitment and ramps let it go up, and down.</param>
    public void Load(MarketHour market, Bid[] truths, Clearing schedule, Func<int, (double Up, double Down)> roomOf)
    {
        _offers.Clear();
        Forced = new double[truths.Length];
        for (int index = 0; index < truths.Length; index++)
        {
            var bid = market.Bids[index];
            double energy = schedule.Energy[index];
            if (IsMoved(bid))
            {
                var output = RangeOf(bid, schedule, index, roomOf(index));
                Forced[index] = output.Start - energy;
                AddSteps(index, truths[index], output, MarkupOf(bid) + settings.Penalty);
            }
            else if (bid.Kind == ParticipantKind.Demand)
            {
                _offers.Add(new(index, bid.Bus, Remedy.Shed, market.Settings.ValueOfLostLoad + settings.Penalty, energy));
            }
        }
    }

    private static OutputRange RangeOf(Bid bid, Clearing schedule, int index, (double Up, double Down) room)
    {
        double energy = schedule.Energy[index];
        double lowest = energy - room.Down + schedule.ReserveDown[index];
        double highest = energy + room.Up - schedule.ReserveUp[index];
        bool mayBeForced = bid.Unit is not null && schedule.On?[index] != false;
        double start = energy;
        if (mayBeForced && highest < energy - Rounding)
        {
            start = Math.Max(highest, Math.Min(Math.Max(bid.LeastEnergy, bid.Minimum) + schedule.ReserveDown[index], energy));
        }
        else if (mayBeForced && lowest > energy + Rounding)
        {
            start = Math.Min(lowest, Math.Max(highest, energy));
        }

        return new(Math.Min(lowest, start), start, Math.Max(highest, start));
    }

    private void AddSteps(int index, Bid truth, OutputRange output, double added)
    {
        double from = 0;
        for (int step = 0; step < truth.StepCount; step++)
        {
            // A farm may be scheduled beyond its true forecast.
            double to = step == truth.StepCount - 1 ? double.PositiveInfinity : from + truth.Step(step).Quantity;
            double up = Math.Min(to, output.Highest) - Math.Max(from, output.Start);
            double down = Math.Min(to, output.Start) - Math.Max(from, output.Lowest);
            _offers.Add(new(index, truth.Bus, Remedy.ActivateUp, truth.PriceOf(step) + added, Math.Max(up, 0)));
            _offers.Add(new(index, truth.Bus, Remedy.ActivateDown, truth.PriceOf(step) - added, Math.Max(down, 0)));
            from = to;
        }
    }

    private readonly record struct OutputRange(double Lowest, double Start, double Highest);
}
