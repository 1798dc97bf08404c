using System.Text.Json;
using System.Text.Json.Serialization;

namespace Windfall.Grains.Messages;

/// <summary>
/// Carries a domain value in a message or into storage. Within a silo it is a mere reference. It turns into JSON only
/// when it leaves the process, and is parsed by whoever opens it, off the connection's thread.
/// </summary>
[GenerateSerializer(IncludePrimaryConstructorParameters = false, GenerateFieldIds = GenerateFieldIds.None), Immutable, Alias("json`1")]
[JsonConverter(typeof(LazyJsonConverter))]
internal sealed class LazyJson<T>
    where T : class
{
    [NonSerialized]
    private T? _value;

    [NonSerialized]
    private byte[]? _json;

    public LazyJson(T value) => _value = value;

    public LazyJson(byte[] json) => _json = json;

    [Id(0)]
    public byte[] Json
    {
        get => _json ??= _value is Study study ? WindfallJson.WriteStudy(study) : JsonSerializer.SerializeToUtf8Bytes(_value, WindfallJson.Compact);
        set => _json = value;
    }

    /// <exception cref="JsonException">It does not hold a <typeparamref name="T"/>.</exception>
    public T Open() => _value ??= typeof(T) == typeof(Study)
        ? (T)(object)WindfallJson.ReadStudy(Json)
        : JsonSerializer.Deserialize<T>(Json, WindfallJson.Compact) ?? throw new JsonException("The message is empty.");

    /// <summary>The value as it is now, as JSON alone.</summary>
    public LazyJson<T> Seal() => new(Json);
}
