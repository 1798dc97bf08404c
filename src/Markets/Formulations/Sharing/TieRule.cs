namespace Windfall.Markets.Formulations.Sharing;

/// <summary>How farms stand among offers at their price.</summary>
internal enum FarmTies
{
    /// <summary>Like any producer.</summary>
    Equal,

    /// <summary>Their assured parts share with units, and their risky parts come last.</summary>
    AssuredFirst,

    /// <summary>Assured parts come first, and farms share only with farms, because their total sets the need for reserve.</summary>
    Apart,
}

/// <summary>Which offers a design holds to be equal. <see cref="Ties"/> applies it.</summary>
internal sealed record TieRule
{
    public FarmTies Farms { get; init; }

    /// <summary>Whether offers and demand at one price trade as much as they can.</summary>
    public bool MostTrade { get; init; }

    /// <summary>Whether equal reserve offers need the same activation price too.</summary>
    public bool ActivationMatters { get; init; }

    /// <summary>Whether equal reserve offers need the same bus too.</summary>
    public bool BusMatters { get; init; }

    /// <summary>Whose energy may be moved; by default everybody's.</summary>
    public Func<Bid, bool>? TakesPart { get; init; }

    /// <summary>With reserve as it is, offers (or bids) with the same bus and price share their total in proportion to their free room.</summary>
    public static void ShareEnergy(IReadOnlyList<Bid> bids, Schedule schedule, Func<Bid, bool>? takesPart = null) =>
        new EnergyTies(new TieRule { TakesPart = takesPart }, new PriceLadder(bids)).Share(schedule);
}
