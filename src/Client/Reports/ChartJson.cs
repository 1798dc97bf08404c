using System.Buffers;
using System.Text.Json;
using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>
/// A chart's view, as the page's script reads it. The default encoder escapes every character that could end the
/// element that holds it. Setting up the serializer for these types would take longer than the rest of the report.
/// </summary>
internal static class ChartJson
{
    public static byte[] Of(View view)
    {
        ArrayBufferWriter<byte> bytes = new();
        using (Utf8JsonWriter json = new(bytes))
        {
            json.View(view);
        }

        return bytes.WrittenSpan.ToArray();
    }

    private static void View(this Utf8JsonWriter json, View view)
    {
        json.WriteStartObject();
        json.WriteString("plot", view.Plot.ToString());
        json.WriteString("xLabel", PlainText.Of(view.XLabel));
        json.WriteString("yLabel", view.YLabel);
        json.Names("choices", view.Choices);
        json.Names("categories", view.Categories);
        json.Number("baseline", view.Baseline);
        json.Number("ceiling", view.Ceiling);
        json.Number("window", view.Window);
        json.List("series", view.Series, json.Series);
        json.List("markers", view.Markers, json.Marker);
        json.List("links", view.Links, json.Link);
        json.List("places", view.Places, json.Place);
        json.WriteEndObject();
    }

    private static void Series(this Utf8JsonWriter json, Series series)
    {
        json.WriteStartObject();
        json.WriteString("name", PlainText.Of(series.Name));
        json.WriteBoolean("scattered", series.Scattered);
        json.WriteString("ownAxis", series.OwnAxis);
        json.Numbers("x", series.X);
        json.Numbers("y", series.Y);
        json.Numbers("margins", series.Margins);
        json.Names("notes", series.Notes);
        json.List("spreads", series.Spreads, spread => json.Numbers(null, spread));
        json.WriteEndObject();
    }

    private static void Marker(this Utf8JsonWriter json, Marker marker)
    {
        json.WriteStartObject();
        json.WriteString("name", marker.Name);
        json.WriteNumber("x", marker.X);
        json.WriteNumber("y", marker.Y);
        json.WriteEndObject();
    }

    private static void Place(this Utf8JsonWriter json, BusPlace place)
    {
        json.WriteStartObject();
        json.WriteString("zone", place.Zone is null ? null : PlainText.Of(place.Zone));
        if (place is { X: { } x, Y: { } y })
        {
            json.WriteNumber("x", x);
            json.WriteNumber("y", y);
        }

        json.WriteEndObject();
    }

    private static void Link(this Utf8JsonWriter json, Link link)
    {
        json.WriteStartObject();
        json.WriteString("name", PlainText.Of(link.Name));
        json.WriteNumber("from", link.From);
        json.WriteNumber("to", link.To);
        json.WriteNumber("full", link.Full);
        json.WriteEndObject();
    }

    /// <summary>Control characters have no place in a label, and would make a saved SVG file invalid.</summary>
    private static void Names(this Utf8JsonWriter json, string key, IReadOnlyList<string>? names) => json.List(key, names, name => json.WriteStringValue(PlainText.Of(name)));

    private static void Numbers(this Utf8JsonWriter json, string? key, double[]? values) => json.List(key, values, value =>
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    });

    private static void Number(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(key, number);
        }
    }

    /// <param name="key">Null within another list.</param>
    private static void List<T>(this Utf8JsonWriter json, string? key, IReadOnlyList<T>? items, Action<T> write)
    {
        if (items is null)
        {
            return;
        }

        if (key is not null)
        {
            json.WritePropertyName(key);
        }

        json.WriteStartArray();
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
