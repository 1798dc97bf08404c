namespace Windfall.Markets.Formulations.Sharing;

/// <summary>With reserve as it is, steps with the same bus and price share their total in proportion to their free room.</summary>
internal sealed class EnergyTies(TieRule rule, PriceLadder ladder)
{
    private readonly BidStep[][] _ties = Find(rule, ladder);
    private readonly double[] _before = new double[ladder.Bids.Length];
    private readonly List<Part> _parts = [];

    /// <summary>Within a level, each tier fills to its own share.</summary>
    private enum Tier
    {
        Offers,
        Demand,
        AssuredApart,
        Risky,
    }

    /// <summary>A producer whose reserve was raised into its energy is brought back within its limits on the way.</summary>
    public void Share(Schedule schedule)
    {
        schedule.Energy.CopyTo(_before, 0);
        Span<double> room = stackalloc double[4], taken = stackalloc double[4];
        foreach (var tie in _ties)
        {
            room.Clear();
            taken.Clear();
            _parts.Clear();
            foreach (var step in tie)
            {
                var part = PartOf(step, schedule);
                _parts.Add(part);
                room[(int)part.Tier] += part.Room;
                room[(int)Tier.Risky] += part.RiskyRoom;
                taken[(int)part.Tier] += part.Taken;
            }

            Distribute(room, taken);
            for (int member = 0; member < tie.Length; member++)
            {
                var (step, part) = (tie[member], _parts[member]);
                double share = Portion(part.Room, part.Tier, room, taken) + Portion(part.RiskyRoom, Tier.Risky, room, taken);
                schedule.Energy[step.Bid] = Schedule.Tidy(schedule.Energy[step.Bid] - part.Taken + share);
            }
        }
    }

    private static BidStep[][] Find(TieRule rule, PriceLadder ladder) =>
    [
        .. ladder.Levels
            .Select(level => rule.TakesPart is null ? level.Steps : [.. level.Steps.Where(step => rule.TakesPart(ladder.Bids[step.Bid]))])
            .Where(steps => steps.Length > 1),
    ];

    private static double Portion(double own, Tier tier, ReadOnlySpan<double> room, ReadOnlySpan<double> taken) =>
        taken[(int)tier] <= 0 ? 0 : taken[(int)tier] >= room[(int)tier] ? own : taken[(int)tier] * (own / room[(int)tier]);

    /// <summary>Settles how much is traded at the level's price, and moves what exceeds the assured room to the risky tier.</summary>
    private void Distribute(ReadOnlySpan<double> room, Span<double> taken)
    {
        if (rule.MostTrade)
        {
            double more = Math.Min(room[(int)Tier.Offers] - taken[(int)Tier.Offers], room[(int)Tier.Demand] - taken[(int)Tier.Demand]);
            taken[(int)Tier.Offers] += Math.Max(more, 0);
            taken[(int)Tier.Demand] += Math.Max(more, 0);
        }

        int assured = (int)(rule.Farms == FarmTies.Apart ? Tier.AssuredApart : Tier.Offers);
        taken[(int)Tier.Risky] = taken[assured] - room[assured];
    }

    private Part PartOf(BidStep step, Schedule schedule)
    {
        var bid = ladder.Bids[step.Bid];
        var (from, to) = bid.Stretch(step.Step);
        double low = Math.Clamp(bid.LeastEnergy + schedule.Down[step.Bid], from, Math.Max(from, to));
        double high = Math.Max(Math.Min(bid.Quantity - schedule.Up[step.Bid], to), low);
        double taken = Math.Max(Math.Min(_before[step.Bid], to), from) - low;
        if (bid.Kind != ParticipantKind.Wind || rule.Farms == FarmTies.Equal)
        {
            return new(bid.Sells ? Tier.Offers : Tier.Demand, high - low, 0, taken);
        }

        double assured = Math.Clamp(bid.Assured - schedule.Up[step.Bid], low, high);
        return new(rule.Farms == FarmTies.Apart ? Tier.AssuredApart : Tier.Offers, assured - low, high - assured, taken);
    }

    private readonly record struct Part(Tier Tier, double Room, double RiskyRoom, double Taken);
}
