using System.Text.Json;
using Orleans.Storage;

namespace Windfall.Grains.Storage;

/// <summary>Stores states in the JSON of checkpoint files, which names no C# type and so outlives a release.</summary>
internal sealed class JsonStorageSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(JsonSerializer.SerializeToUtf8Bytes(input, WindfallJson.Compact));

    public T? Deserialize<T>(BinaryData input) => JsonSerializer.Deserialize<T>(input.ToMemory().Span, WindfallJson.Compact);
}
