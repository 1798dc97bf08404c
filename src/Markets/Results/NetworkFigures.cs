namespace Windfall.Markets.Results;

/// <summary>The buses that a line joins. Positive flow leaves the first.</summary>
public sealed record LineEnds(string From, string To);

/// <param name="Price">Day ahead: the mean over periods and scenarios.</param>
public sealed record BusFigures(double Price);

/// <summary>A line in the day-ahead schedule.</summary>
/// <param name="Flow">Mean MW.</param>
/// <param name="Binding">The share of periods in which it is full.</param>
/// <param name="Rent">Shadow price × flow, summed over the periods.</param>
public sealed record LineFigures(double Flow, double Binding, double Rent);
