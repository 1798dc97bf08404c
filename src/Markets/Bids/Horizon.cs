namespace Windfall.Markets.Bids;

/// <summary>The periods that clear together, in order. They have the same participants and network.</summary>
internal sealed record Horizon(MarketHour[] Periods)
{
    public MarketSettings Settings => Periods[0].Settings;

    public PeriodLength PeriodLength => Periods[0].PeriodLength;

    /// <summary>Where it begins in its run, for messages.</summary>
    public int FirstPeriod { get; init; }

    /// <summary>The periods of the lookahead at which a later horizon will begin, and with it new block orders.</summary>
    public int[] LaterStarts { get; init; } = [];

    /// <summary>By bid: where each stands before the first period. Null if nothing links the periods.</summary>
    public CarriedState[]? Before { get; init; }

    /// <summary>How many of the last periods are there only to be looked at, and are thrown away.</summary>
    public int Lookahead { get; init; }

    /// <summary>
    /// By period: an earlier clearing of the same participants, such as that of the stage before. Its on/off choices must be kept.
    /// </summary>
    public Clearing[]? Earlier { get; init; }

    /// <summary>Stops a long search.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Hears now and then the gap that a long search over whole numbers has reached; infinite before its first solution.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>The periods that count.</summary>
    public int Kept => Periods.Length - Lookahead;

    /// <summary>The stretches over which a block takes one ratio: the kept periods, and then each later horizon's.</summary>
    public IEnumerable<Interval> Deliveries
    {
        get
        {
            int[] edges = [0, .. LaterStarts.Where(start => start < Periods.Length), Periods.Length];
            return edges.Zip(edges.Skip(1), (first, end) => new Interval(first, end - first));
        }
    }

    public static Horizon Of(MarketHour hour) => new([hour]);

    /// <summary>With the bids as the rules left them in these clearings, which may be those of the kept periods alone.</summary>
    public Horizon AsClearedIn(Clearing[] clearings) => this with
    {
        Periods = [.. Periods.Zip(clearings, (market, clearing) => market.AsClearedIn(clearing)), .. Periods.Skip(clearings.Length)],
    };

    /// <summary>The same horizon with each period's market changed.</summary>
    public Horizon Select(Func<MarketHour, MarketHour> change) => this with { Periods = [.. Periods.Select(change)] };
}
