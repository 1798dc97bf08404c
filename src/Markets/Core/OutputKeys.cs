using System.Text.Json;

namespace Windfall.Markets.Core;

/// <summary>The output keys of an enumeration's members.</summary>
internal static class OutputKeys<T>
    where T : struct, Enum
{
    public static string[] All { get; } = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.SnakeCaseLower.ConvertName);
}
