using System.Globalization;
using System.Text.Json.Serialization;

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

    /// <summary>By step of a unit's curve, counted from 1: what a <c>fixed</c> strategy adds to its markup there.</summary>
    public IReadOnlyDictionary<int, Hourly>? StepMarkups { get; init; }

    /// <summary>From 0 to 1: how much of the coming error an anticipating or added strategy sees.</summary>
    public double Foresight { get; init; }

    /// <summary>The other keys of an added strategy.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = new Dictionary<string, double>();

    internal bool VariesByPeriod => LeversByPeriod is not null || StepMarkups?.Values.Any(values => !values.IsConstant) == true;

    /// <param name="step">Counted from 1.</param>
    internal static string KeyOfStep(int step) => FormattableString.Invariant($"step{step}_markup");

    /// <summary>The step, counted from 1, of a key such as <c>step2_markup</c>. Null for any other key.</summary>
    internal static int? StepOf(string key)
    {
        var digits = key.AsSpan().TrimStart("step").TrimEnd("_markup");
        return int.TryParse(digits, CultureInfo.InvariantCulture, out int step) && key == KeyOfStep(step) ? step : null;
    }
}

/// <summary>The values that a player may give one lever.</summary>
public sealed record LeverRange(Lever Lever, double Low, double High)
{
    /// <summary>In place of all ranges: each MW of its conventional units at any price or not at all, anew in each period.</summary>
    public static LeverRange Free { get; } = new(Lever.Markup, 0, 0) { IsFree = true };

    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool IsFree { get; init; }
}
