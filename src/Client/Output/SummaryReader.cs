using System.Text.Json;

namespace Windfall.Client.Output;

/// <summary>Reads summary.json.</summary>
internal static class SummaryReader
{
    private const int NewestFormat = 1;

    /// <summary>A result that was just computed. The options that wrote it have its types ready.</summary>
    public static StudyResult<PointResult> Read(byte[] json) => Read(json, WindfallJson.Indented);

    /// <summary>A result from a file, in which a missing figure must not pass for zero.</summary>
    /// <exception cref="JsonException">It is not a result that this release can read.</exception>
    public static StudyResult<PointResult> ReadSaved(byte[] json) => Read(json, new(WindfallJson.Indented) { RespectRequiredConstructorParameters = true });

    public static StudyResult<PointResult> Widen<TPoint>(StudyResult<TPoint> result)
        where TPoint : PointResult => new() { Command = result.Command, Name = result.Name, Points = result.Points, Warnings = result.Warnings };

    private static StudyResult<PointResult> Read(byte[] json, JsonSerializerOptions options) => CommandOf(json) switch
    {
        "run" => Read<RunPoint>(json, options),
        "incentives" => Read<IncentivesPoint>(json, options),
        "equilibrium" => Read<EquilibriumPoint>(json, options),
        _ => throw new JsonException("It is not the result of run, incentives or equilibrium."),
    };

    private static StudyResult<PointResult> Read<TPoint>(byte[] json, JsonSerializerOptions options)
        where TPoint : PointResult
    {
        StudyResult<TPoint> result = JsonSerializer.Deserialize<StudyResult<TPoint>>(json, options)!;
        return result.Points.Count == 0 ? throw new JsonException("It has no points.") : Widen(result);
    }

    /// <summary>Checks the format before anything else is read, since a newer one may differ in any other key.</summary>
    private static string? CommandOf(byte[] json)
    {
        using JsonDocument document = JsonDocument.Parse(json);
        JsonElement root = document.RootElement;
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format) || format.ValueKind != JsonValueKind.Number)
        {
            throw new JsonException("It has no 'format', so Windfall did not write it.");
        }

        return format.GetDouble() != NewestFormat
            ? throw new JsonException($"It has format {format.GetRawText()}, and this release reads format {NewestFormat}. Install a newer Windfall.")
            : root.TryGetProperty("command", out JsonElement command) ? command.ToString() : null;
    }
}
