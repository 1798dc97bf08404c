using System.Text.Json;

namespace Windfall.Client.Running;

internal static class RunWording
{
    /// <summary>A command or state as users write it.</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
