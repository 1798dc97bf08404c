namespace Windfall.Markets.Core;

/// <summary>The step of a study's time grid. Quantities are in MW and prices per MWh, so a period's energy and money are its rates times <see cref="Hours"/>.</summary>
/// <param name="Minutes">A divisor of 60.</param>
internal readonly record struct PeriodLength(int Minutes)
{
    public static PeriodLength Hour { get; } = new(60);

    public double Hours => Minutes / 60.0;

    public int PerHour => 60 / Minutes;

    public int PerDay => 24 * PerHour;

    /// <summary>When a period begins, if period 0 begins at <paramref name="start"/>.</summary>
    public DateTimeOffset? TimeOf(DateTimeOffset? start, int period) => start?.AddMinutes((double)period * Minutes);

    /// <summary>Which period of its day a time falls into.</summary>
    public int PeriodOfDay(DateTimeOffset? time) => (int)(time?.TimeOfDay.TotalMinutes ?? 0) / Minutes;
}
