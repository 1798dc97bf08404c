namespace Windfall.Markets.Cases;

/// <summary>A firm.</summary>
/// <param name="Members">Places among the case's participants.</param>
/// <param name="Moved">The members that its levers move, which are all of one kind.</param>
internal sealed record Owner(string Name, int[] Members, int[] Moved)
{
    /// <summary>By name.</summary>
    public static Owner[] All(IReadOnlyList<Participant> participants) =>
    [
        .. from firm in Enumerable.Range(0, participants.Count).GroupBy(member => participants[member].Owner)
               .OrderBy(firm => firm.Key, StringComparer.Ordinal)
           where firm.Key is not null
           let kind = Fleet.KindOf(firm.Select(member => participants[member]))
           select new Owner(firm.Key, [.. firm], [.. firm.Where(member => participants[member].Kind == kind)]),
    ];

    /// <summary>The part of what some members withhold that is one's own: the dearest MW go first, in proportion among equals.</summary>
    /// <param name="trueBid">Of any participant in the period.</param>
    public static double WithheldFrom(int member, int[] fleet, double withheld, Func<int, Bid> trueBid)
    {
        double beyond = withheld - fleet.Sum(each => trueBid(each).Quantity);
        if (withheld < 0 || beyond >= 0)
        {
            // Farms overstate within their headroom, and a design that schedules them up to capacity feels what is withheld from it.
            double headroom = PartOf(member, fleet, each => trueBid(each).Capacity - trueBid(each).Quantity);
            return withheld < 0 ? withheld * headroom : trueBid(member).Quantity + beyond * headroom;
        }

        // Like a unit's own lever, it stops at the minimum outputs unless it takes all capacity.
        List<(double Price, double Width, bool IsOwn)> steps = [];
        foreach (int each in fleet)
        {
            var bid = trueBid(each);
            for (int step = 0; step < bid.StepCount; step++)
            {
                var (from, to) = bid.Stretch(step);
                steps.Add((bid.PriceOf(step), Math.Max(to - Math.Max(from, bid.Unit?.MinOutput ?? 0), 0), each == member));
            }
        }

        double left = withheld;
        double own = 0;
        foreach (var level in steps.GroupBy(step => step.Price).OrderByDescending(level => level.Key))
        {
            double width = level.Sum(step => step.Width);
            double ownWidth = level.Where(step => step.IsOwn).Sum(step => step.Width);
            own += left >= width ? ownWidth : left * (ownWidth / width);
            left -= width;
            if (left <= 0)
            {
                break;
            }
        }

        return own;
    }

    /// <summary>What its levers mean for one of the members that they move: the markups in full, and a part of the MW.</summary>
    /// <inheritdoc cref="WithheldFrom"/>
    public Levers ShareOf(int member, in Levers levers, Func<int, Bid> trueBid)
    {
        double PartWithheld(double all) => all == 0 ? 0 : WithheldFrom(member, Moved, all, trueBid);

        double dayAhead = PartWithheld(levers.Withhold);
        return levers with
        {
            Withhold = dayAhead,
            IntradayWithhold = levers.IntradayWithhold == 0 ? 0 : PartWithheld(levers.Withhold + levers.IntradayWithhold) - dayAhead,
            ShrinkDown = levers.ShrinkDown == 0 ? 0 : levers.ShrinkDown * PartBy(member, trueBid, bid => bid.RangeDown),
            ShrinkUp = levers.ShrinkUp == 0 ? 0 : levers.ShrinkUp * PartBy(member, trueBid, bid => bid.RangeUp),
            React = levers.React == 0 ? 0 : levers.React * PartBy(member, trueBid, bid => bid.Capacity),
        };
    }

    /// <summary>Equal if none has any size.</summary>
    private static double PartOf(int member, int[] fleet, Func<int, double> sizeOf)
    {
        double total = fleet.Sum(sizeOf);
        return total > 0 ? sizeOf(member) / total : 1.0 / fleet.Length;
    }

    private double PartBy(int member, Func<int, Bid> trueBid, Func<Bid, double> sizeOf) =>
        PartOf(member, Moved, each => sizeOf(trueBid(each)));
}
