using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Windfall.Inputs.Keys;

/// <summary>The shapes of single values.</summary>
internal static class Shapes
{
    public static Shape<double> Number { get; } = new ScalarShape<double>(
        TryNumber, text => text.Contains(',') ? "a number with a decimal point and no commas" : "a finite number", () => OfType("number"));

    public static Shape<int> Count { get; } = new ScalarShape<int>(TryCount, _ => "a whole number up to the limit of 1,000,000,000", () => OfType("integer"));

    public static Shape<long> Whole { get; } = new ScalarShape<long>(
        (string text, out long value) => long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out value),
        _ => "a whole number of at most 18 digits",
        () => OfType("integer"));

    public static Shape<bool> Flag { get; } = new ScalarShape<bool>(TryFlag, _ => "true or false", () => OfType("boolean"));

    public static Shape<string> Text { get; } = Parsed(text => text, "text", () => new() { ["type"] = new JsonArray("string", "number") });

    /// <summary>A name that is checked later, since C# users may add to those that editors offer.</summary>
    public static Shape<string> Name(Func<IEnumerable<string>> builtIn) =>
        Parsed(text => text, "a name", () => AnyOf(OneOf(builtIn()), OfType("string")));

    public static Shape<T> Choice<T>(params (string Name, T Value)[] choices) => new ScalarShape<T>(
        (string text, [MaybeNullWhen(false)] out T value) =>
        {
            int index = Array.FindIndex(choices, choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase));
            value = index < 0 ? default : choices[index].Value;
            return index >= 0;
        },
        text => $"one of {string.Join(", ", choices.Select(choice => choice.Name))} (the nearest is '{Suggestion.Nearest(text, choices.Select(choice => choice.Name))}')",
        () => OneOf(choices.Select(choice => choice.Name)));

    /// <param name="parse">Gives null for text that it refuses.</param>
    public static Shape<T> Parsed<T>(Func<string, T?> parse, string expected, Func<JsonObject>? schema = null)
        where T : class => new ScalarShape<T>(
            (string text, [MaybeNullWhen(false)] out T value) => (value = parse(text)) is not null, _ => expected, schema ?? (() => OfType("string")));

    public static Shape<T> As<TFrom, T>(this Shape<TFrom> shape, Func<TFrom, T> convert) => new ConvertedShape<TFrom, T>(shape, convert);

    public static JsonObject OfType(string type) => new() { ["type"] = type };

    public static JsonObject AnyOf(params JsonNode[] schemas) => new() { ["anyOf"] = new JsonArray(schemas) };

    /// <summary>YAML's numbers, whose digits may be grouped with underscores.</summary>
    public static bool TryNumber(string text, out double value) =>
        double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    public static bool TryFlag(string text, out bool value)
    {
        value = text.ToUpperInvariant() is "TRUE" or "YES" or "ON";
        return value || text.ToUpperInvariant() is "FALSE" or "NO" or "OFF";
    }

    private static bool TryCount(string text, out int value)
    {
        bool whole = TryNumber(text, out double number) && double.IsInteger(number) && Math.Abs(number) <= Limits.Magnitude;
        value = whole ? (int)number : 0;
        return whole;
    }

    private static JsonObject OneOf(IEnumerable<string> names) => new() { ["enum"] = new JsonArray([.. names.Select(name => (JsonNode)name)]) };
}
