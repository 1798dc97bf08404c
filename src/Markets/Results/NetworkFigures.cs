namespace Windfall.Markets.Results;

/// <summary>The buses that a line joins. Positive flow leaves the first.</summary>
public sealed record LineEnds(string From, string To);

/// <summary>A bus's zone and its place on a map, as far as the study gives them.</summary>
public sealed record BusPlace(string? Zone, double? X, double? Y);

/// <param name="Price">Day ahead: the mean over periods and scenarios.</param>
public sealed record BusFigures(double Price)
{
    /// <summary>Mean MW, shedding included. Null without redispatch.</summary>
    public double? MovedUp { get; init; }

    /// <summary>Mean MW. Null without redispatch.</summary>
    public double? MovedDown { get; init; }
}

/// <summary>A line in the schedule that goes into real time.</summary>
/// <param name="Flow">Mean MW.</param>
/// <param name="Binding">The share of periods in which it is full.</param>
/// <param name="Rent">Shadow price × flow, summed over the periods. After a market of zones, the shadow price is that of redispatch.</param>
public sealed record LineFigures(double Flow, double Binding, double Rent)
{
    /// <summary>The share of periods in which the market's schedule would overload it. Null without redispatch.</summary>
    public double? Overloaded { get; init; }
}
