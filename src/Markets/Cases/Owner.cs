namespace Windfall.Markets.Cases;

/// <summary>A firm. Its levers move its conventional units.</summary>
/// <param name="Members">Places among the case's participants.</param>
/// <param name="Units">The members that are conventional units.</param>
internal sealed record Owner(string Name, int[] Members, int[] Units)
{
    /// <summary>By name.</summary>
    public static Owner[] All(IReadOnlyList<Participant> participants) =>
    [
        .. participants.Index().Where(entry => entry.Item.Owner is not null).GroupBy(entry => entry.Item.Owner!, entry => entry.Index).OrderBy(firm => firm.Key, StringComparer.Ordinal)
            .Select(firm => new Owner(firm.Key, [.. firm], [.. firm.Where(member => participants[member] is ConventionalUnit)])),
    ];

    /// <summary>What its levers mean for one of its units: the markups in full, and what is withheld comes off the dearest MW first, in proportion among equals.</summary>
    /// <param name="trueBid">Of any participant in the period.</param>
    public Levers ShareOf(int unit, in Levers levers, Func<int, Bid> trueBid)
    {
        if (levers.Withhold <= 0)
        {
            return levers;
        }

        List<(double Price, double Width, bool IsOwn)> steps = [];
        foreach (int member in Units)
        {
            var bid = trueBid(member);
            for (int step = 0; step < bid.StepCount; step++)
            {
                var (from, to) = bid.Stretch(step);
                steps.Add((bid.PriceOf(step), Math.Max(to - Math.Max(from, bid.Unit?.MinOutput ?? 0), 0), member == unit));
            }
        }

        double left = levers.Withhold, own = 0;
        foreach (var level in steps.GroupBy(step => step.Price).OrderByDescending(level => level.Key))
        {
            double width = level.Sum(step => step.Width), ownWidth = level.Where(step => step.IsOwn).Sum(step => step.Width);
            own += left >= width ? ownWidth : Math.Max(left, 0) * (ownWidth / width);
            left -= width;
            if (left <= 0)
            {
                break;
            }
        }

        // Like a unit's own lever, it stops at the minimum outputs unless it takes all capacity.
        return levers with { Withhold = levers.Withhold >= Units.Sum(member => trueBid(member).Quantity) ? trueBid(unit).Quantity : own };
    }
}
