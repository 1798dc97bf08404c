namespace Windfall.Markets.Studies;

/// <summary>A change of the clock that a study's series go by.</summary>
/// <param name="Period">The first period of the series on the new clock, counted from 0.</param>
/// <param name="Minutes">How far the clock goes forward; negative if it goes back.</param>
public sealed record ClockChange(int Period, int Minutes);
