namespace Windfall.Markets.Studies;

/// <summary>How a participant, or an owner, bids.</summary>
public sealed record StrategySettings
{
    internal const string Truthful = "truthful";
    internal const string Fixed = "fixed";
    internal const string Anticipate = "anticipate";
    internal const string Learn = "learn";

    /// <summary><c>truthful</c>, <c>fixed</c>, <c>anticipate</c>, <c>learn</c>, or the name of a strategy added through <see cref="Extensions"/>.</summary>
    public string Kind { get; init; } = Truthful;

    /// <summary>The levers of a <c>fixed</c> strategy.</summary>
    public Levers Levers { get; init; }

    /// <summary>Its levers that differ by period, in place of those in <see cref="Levers"/>. A list is as long as the series, or as the run.</summary>
    public IReadOnlyDictionary<Lever, Hourly>? LeversByPeriod { get; init; }

    /// <summary>From 0 to 1: how much of the coming error an anticipating or added strategy sees.</summary>
    public double Foresight { get; init; }

    /// <summary>The other keys of an added strategy.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = new Dictionary<string, double>();
}

/// <summary>The values that a player may give one lever.</summary>
public sealed record LeverRange(Lever Lever, double Low, double High);
