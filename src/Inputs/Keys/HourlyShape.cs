using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;
using Windfall.Inputs.Documents;
using Windfall.Inputs.Series;

namespace Windfall.Inputs.Keys;

/// <summary>A number, a list with one value a period, or a series in a file.</summary>
internal sealed class HourlyShape : Shape<Hourly>
{
    public const string Definition = "hourly";

    public static HourlyShape Instance { get; } = new();

    public static JsonObject FullSchema() => Shapes.AnyOf(Shapes.Number.Schema(), new ListShape<double>(Shapes.Number, 0).Schema(), FileKeys.Series.Schema());

    public override JsonObject Schema() => new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/definitions/{Definition}" }) };

    public override bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out Hourly value)
    {
        value = node switch
        {
            ListNode list => reading.Once(this, node, () => ReadList(list, path, reading)),
            MapNode map => reading.Series.Load(map, path, reading)?.On(reading.Timeline),
            _ => Shapes.Number.TryRead(node, path, reading, out double number) ? Hourly.Constant(number) : null,
        };
        if (value is null)
        {
            reading.Excuse(node);
        }

        return value is not null;
    }

    private static Hourly? ReadList(ListNode list, KeyPath path, Reading reading)
    {
        double[] values = new double[list.Items.Count];
        bool readable = values.Length > 0;
        if (!readable)
        {
            reading.Report(list.Origin, path, $"is an empty list, but needs one value for each {reading.Period.Noun}");
        }

        for (int hour = 0; hour < values.Length; hour++)
        {
            readable &= Shapes.Number.TryRead(list.Items[hour], path, reading, out values[hour]);
        }

        return readable ? Hourly.Series(reading.Timeline?.Place(values) ?? values) : null;
    }
}
