using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Windfall.Markets.Results;

/// <summary>An action with a value for each period. As a dictionary it gives each lever's mean over the periods; in JSON it holds the lists.</summary>
public sealed class LeversByPeriod(IReadOnlyDictionary<string, IReadOnlyList<double>> lists)
    : ReadOnlyDictionary<string, double>(lists.ToDictionary(lever => lever.Key, lever => lever.Value.Average()))
{
    /// <summary>By lever, then period.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Lists => lists;
}

/// <summary>An action's levers are all numbers, or all lists.</summary>
internal sealed class ActionConverter : JsonConverter<IReadOnlyDictionary<string, double>>
{
    public override IReadOnlyDictionary<string, double> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var ahead = reader;
        if (!(ahead.Read() && ahead.TokenType == JsonTokenType.PropertyName && ahead.Read() && ahead.TokenType == JsonTokenType.StartArray))
        {
            return JsonSerializer.Deserialize<Dictionary<string, double>>(ref reader, options) ?? throw new JsonException("An action is missing.");
        }

        var lists = JsonSerializer.Deserialize<Dictionary<string, IReadOnlyList<double>>>(ref reader, options)!;
        return lists.Values.All(list => list?.Count > 0) ? new LeversByPeriod(lists) : throw new JsonException("A lever has no value for any period.");
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyDictionary<string, double> value, JsonSerializerOptions options)
    {
        if (value is LeversByPeriod byPeriod)
        {
            JsonSerializer.Serialize(writer, byPeriod.Lists, options);
        }
        else
        {
            JsonSerializer.Serialize(writer, value, options);
        }
    }
}

/// <summary>An action for each player.</summary>
internal sealed class ActionsConverter : JsonConverter<IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>>
{
    private static readonly ActionConverter Action = new();

    public override IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        Dictionary<string, IReadOnlyDictionary<string, double>> actions = reader.TokenType == JsonTokenType.StartObject ? [] : throw new JsonException("Actions must be listed by player.");
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string player = reader.GetString()!;
            reader.Read();
            actions[player] = Action.Read(ref reader, typeof(IReadOnlyDictionary<string, double>), options);
        }

        return actions;
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (var (player, action) in value)
        {
            writer.WritePropertyName(player);
            Action.Write(writer, action, options);
        }

        writer.WriteEndObject();
    }
}
