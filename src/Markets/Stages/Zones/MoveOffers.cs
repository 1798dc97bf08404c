using System.Runtime.InteropServices;

namespace Windfall.Markets.Stages.Zones;

/// <summary>What the TSO can choose from in a redispatch, at prices that include the penalty.</summary>
internal sealed class MoveOffers(RedispatchSettings settings)
{
    private readonly List<BalancingOffer> _offers = [];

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
        for (int index = 0; index < truths.Length; index++)
        {
            var bid = market.Bids[index];
            double energy = schedule.Energy[index];
            if (IsMoved(bid))
            {
                var (up, down) = roomOf(index);
                double lowest = energy - Math.Max(down - schedule.ReserveDown[index], 0);
                double highest = energy + Math.Max(up - schedule.ReserveUp[index], 0);
                AddSteps(index, truths[index], (lowest, energy, highest), MarkupOf(bid) + settings.Penalty);
            }
            else if (bid.Kind == ParticipantKind.Demand)
            {
                _offers.Add(new(index, bid.Bus, Remedy.Shed, market.Settings.ValueOfLostLoad + settings.Penalty, energy));
            }
        }
    }

    private void AddSteps(int index, Bid truth, (double Lowest, double Scheduled, double Highest) output, double added)
    {
        double from = 0;
        for (int step = 0; step < truth.StepCount; step++)
        {
            // A farm may be scheduled beyond its true forecast.
            double to = step == truth.StepCount - 1 ? double.PositiveInfinity : from + truth.Step(step).Quantity;
            double up = Math.Min(to, output.Highest) - Math.Max(from, output.Scheduled);
            double down = Math.Min(to, output.Scheduled) - Math.Max(from, output.Lowest);
            _offers.Add(new(index, truth.Bus, Remedy.ActivateUp, truth.PriceOf(step) + added, Math.Max(up, 0)));
            _offers.Add(new(index, truth.Bus, Remedy.ActivateDown, truth.PriceOf(step) - added, Math.Max(down, 0)));
            from = to;
        }
    }
}
