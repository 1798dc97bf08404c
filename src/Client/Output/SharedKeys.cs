using System.Text.Json;
using System.Text.Json.Serialization;

namespace Windfall.Client.Output;

/// <summary>Reads equal keys of dictionaries as one string. A long sweep has millions, and they would be a third of its memory.</summary>
internal sealed class SharedKeys : JsonConverter<string>
{
    private readonly Dictionary<string, string> _known = [];

    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetString();

    public override string ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        string key = reader.GetString()!;
        return _known.TryAdd(key, key) ? key : _known[key];
    }

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
}
