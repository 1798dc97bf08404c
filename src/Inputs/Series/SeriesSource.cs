using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>Where a series lies, as a study gives it.</summary>
internal sealed record SeriesSource
{
    public SheetFile File { get; init; } = new();

    public string? Column { get; init; }

    /// <summary>Null leaves it to the unit that the file states.</summary>
    public double? Scale { get; init; }

    public IReadOnlyList<string> Time { get; init; } = [];

    public bool HasNoTimes => Time is ["none"];

    public Stamps? Stamps { get; init; }

    /// <summary>The length of numbered periods, or of rows without times.</summary>
    public int? Minutes { get; init; }

    /// <summary>The study's periods, which it is averaged or repeated to.</summary>
    public PeriodLength Period { get; init; } = PeriodLength.Hour;

    public bool? HasHeader { get; init; }

    /// <summary>Whether its key is a price, for which kWh in a header means per kWh.</summary>
    public bool IsPrice { get; init; }

    public IReadOnlyDictionary<string, string> Where { get; init; } = new Dictionary<string, string>();

    public TimeZoneInfo? Zone { get; init; }

    public DateOrder? DateOrder { get; init; }

    public bool Interpolate { get; init; }

    /// <summary>Equal for two series of one table that have the same rows at the same times.</summary>
    public object RowsKey =>
        (string.Join('\0', Time), Stamps, Minutes, string.Join('\0', Where.Select(pair => $"{pair.Key}\0{pair.Value}").Order(StringComparer.Ordinal)), Zone?.Id, DateOrder, Interpolate);
}
