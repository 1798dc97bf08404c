using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Windfall.Markets.Studies;

/// <summary>
/// Writes a number or a list. Within <see cref="Sharing"/>, a long series that recurs, as it does at every sweep
/// point, is written once and then referred to by its position among the long series.
/// </summary>
internal sealed class HourlyConverter : JsonConverter<Hourly>
{
    private const int LongSeries = 48;
    private const string SameAs = "same_as_series";

    [ThreadStatic]
    private static OrderedDictionary<Hourly, int>? _seen;

    public static T Sharing<T>(Func<T> serialize)
    {
        _seen = [];
        try
        {
            return serialize();
        }
        finally
        {
            _seen = null;
        }
    }

    public override Hourly Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            return JsonElement.ParseValue(ref reader).TryGetProperty(SameAs, out var position)
                && position.TryGetInt32(out int index) && index >= 0 && index < _seen?.Count
                ? _seen.GetAt(index).Key
                : throw new JsonException("A series refers to one that the study does not hold.");
        }

        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return reader.GetDouble();
        }

        List<double> values = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            values.Add(reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble());
        }

        var series = Hourly.Series([.. values]);
        Remember(series);
        return series;
    }

    public override void Write(Utf8JsonWriter writer, Hourly value, JsonSerializerOptions options)
    {
        if (value.IsConstant)
        {
            writer.WriteNumberValue(value[0]);
        }
        else if (_seen is not null && _seen.TryGetValue(value, out int index))
        {
            writer.WriteStartObject();
            writer.WriteNumber(SameAs, index);
            writer.WriteEndObject();
        }
        else if (!writer.Options.Indented && !value.Values.Contains(double.PositiveInfinity) && !value.Values.Contains(double.NegativeInfinity))
        {
            Remember(value);
            byte[] text = ArrayPool<byte>.Shared.Rent(SeriesText.LongestValue * (value.Values.Length + 1));
            writer.WriteRawValue(text.AsSpan(0, SeriesText.Write(value.Values, text)), skipInputValidation: true);
            ArrayPool<byte>.Shared.Return(text);
        }
        else
        {
            Remember(value);
            writer.WriteStartArray();
            foreach (double item in value.Values)
            {
                if (double.IsNaN(item))
                {
                    writer.WriteNullValue();
                }
                else
                {
                    writer.WriteNumberValue(item);
                }
            }

            writer.WriteEndArray();
        }
    }

    private static void Remember(Hourly series)
    {
        if (series.Values.Length >= LongSeries)
        {
            _seen?.Add(series, _seen.Count);
        }
    }
}
