using System.Text.Json;

namespace Windfall.Markets.Results;

/// <summary>Welfare takes what is paid for carbon as a true cost, so it cannot compare points with different carbon prices.</summary>
internal static class CarbonPrices
{
    public const string NotRanked = "Welfare counts what is paid for carbon as a cost, and leaves out the harm of emissions, "
        + "so it does not rank carbon prices.";

    private const string Key = "carbon_price";

    /// <summary>Whether the sweep gives these points different carbon prices.</summary>
    /// <param name="points">The sweep values of each.</param>
    public static bool DifferAmong(IEnumerable<IReadOnlyDictionary<string, JsonElement>> points) =>
        points.Select(SweptAt).Distinct().Skip(1).Any();

    private static string SweptAt(IReadOnlyDictionary<string, JsonElement> set) => string.Concat(set.Select(swept => swept switch
    {
        { Key: "market", Value.ValueKind: JsonValueKind.Object } when swept.Value.TryGetProperty(Key, out var price) => price.GetRawText(),
        _ => swept.Key.StartsWith($"market.{Key}", StringComparison.Ordinal) ? swept.Value.GetRawText() : "",
    }));
}
