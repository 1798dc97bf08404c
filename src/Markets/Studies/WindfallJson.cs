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
    public static byte[] WriteStudy(Study study) => HourlyConverter.Sharing(() => JsonSerializer.SerializeToUtf8Bytes(study, Compact));

    public static Study ReadStudy(byte[] json) =>
        HourlyConverter.Sharing(() => JsonSerializer.Deserialize<Study>(json, Compact)) ?? throw new JsonException("The study is empty.");
}
