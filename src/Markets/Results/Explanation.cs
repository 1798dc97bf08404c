namespace Windfall.Markets.Results;

/// <summary>The ways in which a change of profit comes about.</summary>
internal enum GainSource
{
    /// <summary>The change of day-ahead prices on the MWh that it still sells.</summary>
    Price,

    /// <summary>The rest of its day-ahead energy margin.</summary>
    Volume,

    Reserve,
    Balancing,
    Contracts,
    Redispatch,
    Intraday,
    MakeWhole,
    Other,
}

public sealed record BeforeAndAfter(double Before, double After);

/// <summary>Why a player gains, on the same fresh scenarios as its gain.</summary>
public sealed record Explanation
{
    /// <summary>
    /// By <c>price</c>, <c>volume</c>, <c>reserve</c>, <c>balancing</c>, <c>contracts</c>, <c>redispatch</c>, <c>intraday</c>,
    /// <c>make_whole</c> and <c>other</c>. They add up to the gain, as the members and the periods do.
    /// </summary>
    public required IReadOnlyDictionary<string, double> BySource { get; init; }

    public required IReadOnlyDictionary<string, double> ByMember { get; init; }

    public required IReadOnlyList<double> ByPeriod { get; init; }

    /// <summary>By member, then period.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<double>> ByMemberAndPeriod { get; init; }

    /// <summary>By bus: the mean day-ahead price.</summary>
    public required IReadOnlyDictionary<string, BeforeAndAfter> Prices { get; init; }

    /// <summary>By line that is ever full: in how many periods.</summary>
    public required IReadOnlyDictionary<string, BeforeAndAfter> Binding { get; init; }

    /// <summary>By line: the periods, counted from 0, in which it is full only because of the deviation.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<int>> Fills { get; init; }

    /// <summary>What it sells day ahead, and how redispatch moves it. Null unless the market is one of zones.</summary>
    public RedispatchedEnergy? Redispatched { get; init; }

    /// <summary>The hour of the day at which the first period begins.</summary>
    public required double FirstHour { get; init; }

    /// <summary>Only for the largest gain of a point, and only if that player has units or farms.</summary>
    public BestPeriod? BestPeriod { get; init; }
}

/// <summary>A player's MWh over the study.</summary>
/// <param name="Sold">Day ahead.</param>
/// <param name="SoldAndMovedDown">What a member sells more in a period, and then buys back for less by being moved down.</param>
/// <param name="HeldBackAndMovedUp">What a member sells less in a period, and is then moved up by for more than the price was.</param>
public sealed record RedispatchedEnergy(
    BeforeAndAfter Sold, BeforeAndAfter MovedUp, BeforeAndAfter MovedDown, double SoldAndMovedDown, double HeldBackAndMovedUp);

/// <summary>A player's units and farms in the period in which it gains most.</summary>
/// <param name="Period">Counted from 0.</param>
/// <param name="OffersBefore">From the cheapest, as those after.</param>
/// <param name="ResidualDemand">From the dearest: what it would sell in an auction of energy if it offered all at one price.</param>
/// <param name="Sold">MW.</param>
/// <param name="Price">At their buses, weighted by what they sell.</param>
public sealed record BestPeriod(
    int Period,
    IReadOnlyList<MeritStep> OffersBefore,
    IReadOnlyList<MeritStep> OffersAfter,
    IReadOnlyList<MeritStep> ResidualDemand,
    BeforeAndAfter Sold,
    BeforeAndAfter Price);
