using System.Buffers;
using System.IO.Pipelines;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Windfall.Markets.Studies;

/// <summary>The one JSON dialect of studies, results, checkpoints and messages between silos.</summary>
internal static class WindfallJson
{
    public static JsonSerializerOptions Compact { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    public static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true, NewLine = "\n" };

    /// <summary>A study with its data, each long series written once.</summary>
    public static byte[] WriteStudy(Study study) => HourlyConverter.Sharing(() =>
    {
        // A pipe grows by segments. One buffer would be copied again and again on its way to many megabytes.
        var pipe = new Pipe(new(pauseWriterThreshold: 0));
        using (var writer = new Utf8JsonWriter(pipe.Writer, new() { Encoder = Compact.Encoder, SkipValidation = true }))
        {
            JsonSerializer.Serialize(writer, study, Compact);
        }

        pipe.Writer.Complete();
        pipe.Reader.TryRead(out var written);
        return written.Buffer.ToArray();
    });

    public static Study ReadStudy(byte[] json) =>
        HourlyConverter.Sharing(() => JsonSerializer.Deserialize<Study>(json, Compact)) ?? throw new JsonException("The study is empty.");
}
