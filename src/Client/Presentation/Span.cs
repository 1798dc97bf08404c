namespace Windfall.Client.Presentation;

/// <summary>A figure's lowest and highest mean among the equilibria found at a point.</summary>
/// <param name="Margin">The sampling error of each.</param>
internal sealed record Span(double Low, double High, double Margin)
{
    /// <summary>Ends that lie closer than this are shown as one figure.</summary>
    public double Resolution { get; init; }

    /// <summary>Whether its ends differ by more than noise.</summary>
    public bool IsWide => new Amount(High - Low, Math.Max(Margin, Resolution)).DiffersFromZero;

    public double Middle => (Low + High) / 2;

    public static Span Of(Amount only) => new(only.Value, only.Value, only.Margin);

    public Span Less(double baseline) => this with { Low = Low - baseline, High = High - baseline };

    /// <summary>How far it lies above another at the least; negative if below, and zero if they overlap.</summary>
    public double Above(Span other) => Math.Max(Low - other.High, 0) - Math.Max(other.Low - High, 0);

    public override string ToString() =>
        IsWide ? $"{new Amount(Low, Margin)} to {new Amount(High, Margin)}" : new Amount(Middle, Margin).ToString();
}
