using System.Collections;
using System.Text.Json.Nodes;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Keys;

/// <summary>One key of a mapping, as editors and messages describe it.</summary>
internal sealed record Key(string Name, string Meaning, Shape Shape, bool IsRequired);

/// <summary>A mapping with known keys. Each key that is given changes <paramref name="blank"/>, which holds the defaults.</summary>
internal sealed class RecordShape<T>(T blank) : Shape<T>, IEnumerable<Key>
    where T : class
{
    private readonly OrderedDictionary<string, (Key Key, Func<T, object?, T> With)> _keys = [];

    public T Blank => blank;

    /// <summary>Reports keys that are required only beside others, where the record could not tell them from their defaults.</summary>
    public Action<MapNode, KeyPath, Reading>? RequireMore { get; set; }

    public void Add<TValue>(string name, Shape<TValue> shape, Func<T, TValue, T> with, string meaning, bool required = false) =>
        Set(new(name, meaning, shape, required), (record, value) => with(record, (TValue)value!));

    /// <summary>Adds a key, or replaces the one of its name.</summary>
    public void Set(Key key, Func<T, object?, T> with) => _keys[key.Name] = (key, with);

    /// <summary>Has a key read by another shape, whose values are of the same type.</summary>
    public void Reshape(string name, Func<Shape, Shape> reshape)
    {
        var (key, with) = _keys[name];
        Set(key with { Shape = reshape(key.Shape) }, with);
    }

    /// <summary>Adds all the keys of a part that several records share.</summary>
    public void Add<TPart>(RecordShape<TPart> part, Func<T, TPart> get, Func<T, TPart, T> with)
        where TPart : class
    {
        foreach (var (key, withValue) in part._keys.Values)
        {
            Set(key, (record, value) => with(record, withValue(get(record), value)));
        }
    }

    public override JsonObject Schema()
    {
        JsonObject properties = [];
        foreach (var key in this)
        {
            var schema = key.Shape.Schema();
            schema["description"] = key.Meaning;
            properties[key.Name] = schema;
        }

        return new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = new JsonArray([.. this.Where(key => key.IsRequired).Select(key => (JsonNode)key.Name)]),
            ["additionalProperties"] = false,
        };
    }

    public override bool TryRead(Node node, KeyPath path, Reading reading, out T value)
    {
        value = node is MapNode map ? reading.Once(this, node, () => Read(map, path, reading)) : blank;
        return node is MapNode || reading.Refuse(node, path, $"a mapping with keys such as {string.Join(", ", _keys.Keys.Take(3))}");
    }

    public IEnumerator<Key> GetEnumerator() => _keys.Values.Select(entry => entry.Key).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private T Read(MapNode map, KeyPath path, Reading reading)
    {
        var record = blank;
        foreach (var entry in map.Entries)
        {
            if (!_keys.TryGetValue(entry.Key, out var known))
            {
                RefuseUnknown(map, entry, path, reading);
            }
            else if (!entry.Value.IsNull && known.Key.Shape.TryReadAny(entry.Value, path[entry.Key], reading, out object? value))
            {
                record = known.With(record, value);
            }
        }

        foreach (var key in this.Where(key => key.IsRequired && map[key.Name] is null))
        {
            if (reading.Excuse(map, key.Name))
            {
                reading.Report(map.Find(key.Name)?.Origin ?? map.Origin, path[key.Name], "is missing");
            }
        }

        RequireMore?.Invoke(map, path, reading);
        return record;
    }

    private void RefuseUnknown(MapNode map, Entry entry, KeyPath path, Reading reading)
    {
        // In {price: 12,5} YAML sees a second key, 5.
        string hint = entry.Value.IsNull && Shapes.TryNumber(entry.Key, out _)
            ? "write numbers with a decimal point and no commas" : Suggestion.Hint(entry.Key, _keys.Keys);
        reading.Report(entry.Origin, path, $"unknown key {Suggestion.Quote(entry.Key)}; {hint}");
        if (Suggestion.Nearest(entry.Key, _keys.Keys) is { } meant && Suggestion.IsClose(entry.Key, meant) && map[meant] is null)
        {
            reading.Excuse(map, meant);
        }
    }
}
