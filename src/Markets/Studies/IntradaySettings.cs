namespace Windfall.Markets.Studies;

/// <summary>The <c>intraday</c> section: a second auction, on better forecasts.</summary>
public sealed record IntradaySettings
{
    [Key("The share of the variance of forecast errors that is known by then, from 0 to 1.", Values.Share)]
    public required double Foresight { get; init; }
}
