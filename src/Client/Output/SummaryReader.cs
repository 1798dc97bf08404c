using System.Text.Json;

namespace Windfall.Client.Output;

/// <summary>Reads summary.json.</summary>
internal static class SummaryReader
{
    private const int NewestFormat = 1;

    /// <summary>Bytes from which it pays to set up other options.</summary>
    private const int Large = 20_000_000;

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
        if (json.Length >= Large)
        {
            // The run has just left as much garbage as this needs, and the collector would sooner grow the heap.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            options = new(options) { Converters = { new SharedKeys() } };
        }

        StudyResult<TPoint> result = JsonSerializer.Deserialize<StudyResult<TPoint>>(json, options)!;
        return result.Points.Count == 0 ? throw new JsonException("It has no points.") : Widen(result);
    }

    /// <summary>Checks the format before anything else is read, since a newer one may differ in any other key.</summary>
    private static string? CommandOf(byte[] json)
    {
        var (format, command) = HeadOf(json);
        if (format.ValueKind != JsonValueKind.Number)
        {
            throw new JsonException("It has no 'format', so Windfall did not write it.");
        }

        return format.GetDouble() != NewestFormat
            ? throw new JsonException($"It has format {format.GetRawText()}, and this release reads format {NewestFormat}. Install a newer Windfall.")
            : command.ToString();
    }

    /// <summary>Without holding the points, which as a document would take several times their size.</summary>
    private static (JsonElement Format, JsonElement Command) HeadOf(byte[] json)
    {
        JsonElement format = default;
        JsonElement command = default;
        Utf8JsonReader reader = new(json);
        bool isObject = reader.Read() && reader.TokenType == JsonTokenType.StartObject;
        while (isObject && (format.ValueKind == default || command.ValueKind == default)
            && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueTextEquals("format"u8))
            {
                format = JsonElement.ParseValue(ref reader);
            }
            else if (reader.ValueTextEquals("command"u8))
            {
                command = JsonElement.ParseValue(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }

        return (format, command);
    }
}
