using static System.FormattableString;

namespace Windfall.Markets.Studies.Validation;

/// <summary>The values that a key may take.</summary>
internal readonly record struct Allowed(double Low, double High, bool AboveLow = false, bool BelowHigh = false)
{
    public static Allowed Any { get; } = new(-Limits.Magnitude, Limits.Magnitude);

    public static Allowed NotNegative { get; } = new(0, Limits.Magnitude);

    public static Allowed Positive { get; } = new(0, Limits.Magnitude, AboveLow: true);

    public static Allowed Share { get; } = new(0, 1);

    public static Allowed Correlation { get; } = new(-1, 1);

    public static Allowed Of(KeyAttribute key) => key.Values switch
    {
        Values.NotNegative => NotNegative,
        Values.Positive => Positive,
        Values.Share => Share,
        Values.ShareAboveZero => Share with { AboveLow = true },
        Values.ShareBelowOne => Share with { BelowHigh = true },
        Values.Correlation => Correlation,
        Values.Count => new(1, key.Limit),
        _ => Any,
    };
    public bool Contain(double value) => (AboveLow ? value > Low : value >= Low) && (BelowHigh ? value < High : value <= High);

    /// <summary>Why a value outside the bounds is refused.</summary>
    public string Refuse(double value) => value switch
    {
        _ when !double.IsFinite(value) => "must be a finite number",
        _ when value > Low => Invariant($"must be {(BelowHigh ? "below" : "at most")} {High:#,0.###}, but is {value}"),
        _ when Low == 0 && !AboveLow => Invariant($"must not be negative, but is {value}"),
        _ => Invariant($"must be {(AboveLow ? "above" : "at least")} {Low:#,0.###}, but is {value}"),
    };
}
