using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;
using Windfall.Inputs.Documents;
using static Windfall.Inputs.Keys.Shapes;

namespace Windfall.Inputs.Keys;

/// <summary>The shape of a study file: that of <see cref="MarketCase"/>'s keys, and the few that a file writes otherwise.</summary>
internal static class StudyKeys
{
    public const int Format = 1;

    private static readonly DescribedShapes Described =
        new(new Dictionary<Type, Shape> { [typeof(StrategySettings)] = new StrategyShape(), [typeof(IReadOnlyList<LeverRange>)] = Player() });

    static StudyKeys()
    {
        // Keys that leave their record as it is are read by the loader.
        Study.Add("$schema", Text, (market, _) => market, "The JSON Schema that editors check this file against.");
        Study.Add("format", Count, (market, _) => market, "The version of the study format. Default 1.");
        Study.Add("name", Text, (market, _) => market, "The study's name. Default: the file's name.");
        Study.Add(
            "sweep", new NodeShape(() => new() { ["type"] = "object", ["additionalProperties"] = OfType("array") }), (market, _) => market,
            "By dotted path: a list of values. The points are all combinations, the last path varying fastest.");
        Simulation.Add("start", Text, (section, _) => section, "The first hour: a time, or how many hours to skip. Default: the first that the series share.");

        Described.Record<MarketSettings>().Reshape("design", _ => Name(() => Extensions.None.Designs.Select(design => design.Name)));
        var uncertainty = Described.Record<UncertaintySettings>();
        var correlation = new EitherShape<object>(
            node => node is ListNode, new ListShape<IReadOnlyList<double>>(new ListShape<double>(Number, 0), []).As(object (matrix) => matrix), Number.As(object (all) => all));
        uncertainty.Set(uncertainty.Single(key => key.Name == "correlation") with { Shape = correlation }, (section, given) =>
            section with { Correlation = given as double? ?? 0, CorrelationMatrix = given as IReadOnlyList<IReadOnlyList<double>> });
        Described.Record<ConventionalUnit>().Reshape("start_cost", list => new EitherShape<IReadOnlyList<StartCost>>(
            node => node is ListNode, (Shape<IReadOnlyList<StartCost>>)list, Number.As(IReadOnlyList<StartCost> (cost) => [new(0, cost)])));
        Described.Record<ConventionalUnit>().RequireMore = RequirePricesOfSteps;
        var contract = Described.Record<Contract>();
        contract.Set(contract.Single(key => key.Name == "quantity") with { Shape = new OutputOrMegawatts(), IsRequired = true }, (row, mw) => row with { Quantity = (Hourly?)mw });
        foreach (string table in Tables.Keys)
        {
            Study.Reshape(table, rows => new TableShape(rows));
        }
    }

    public static RecordShape<MarketCase> Study { get; } = Described.Record<MarketCase>();

    public static RecordShape<SimulationSettings> Simulation { get; } = Described.Record<SimulationSettings>();

    /// <summary>The keys of a row, by the name of its table.</summary>
    public static IReadOnlyDictionary<string, IEnumerable<Key>> Tables { get; } = new OrderedDictionary<string, IEnumerable<Key>>(
        from key in StudyKey.Of(typeof(MarketCase))
        where key.RowType is not null
        select KeyValuePair.Create(key.Name, (IEnumerable<Key>)Described.Of(key.RowType!)));

    /// <summary>Only a unit that burns a fuel has a cost without them.</summary>
    private static void RequirePricesOfSteps(MapNode unit, KeyPath path, Reading reading)
    {
        var steps = unit["fuel"] is null && unit["steps"] is ListNode listed ? listed.Items : [];
        foreach (var (index, node) in steps.Index())
        {
            if (node is MapNode step && (step["price"] ?? step["heat_rate"]) is null && reading.Excuse(step, "price"))
            {
                reading.Report(step.Find("price")?.Origin ?? step.Origin, path["steps"].Row(index)["price"], "is missing");
            }
        }
    }

    private static EitherShape<IReadOnlyList<LeverRange>> Player()
    {
        RecordShape<IReadOnlyList<LeverRange>> player = new([]);
        foreach (var lever in Levers.All)
        {
            player.Add(Levers.KeyOf(lever), new RangeShape(lever), (ranges, range) => [.. ranges.Append(range).OrderBy(each => each.Lever)], Levers.Describe(lever).Meaning);
        }

        var free = new ScalarShape<IReadOnlyList<LeverRange>>(
            (string text, [MaybeNullWhen(false)] out IReadOnlyList<LeverRange> ranges) =>
            {
                ranges = [LeverRange.Free];
                return text.Equals("free", StringComparison.OrdinalIgnoreCase);
            },
            _ => "the word free, or a mapping of levers such as {markup: [0, 10]}",
            () => new() { ["const"] = "free" });
        return new(node => node is ScalarNode, free, player);
    }

    private sealed class RangeShape(Lever lever) : Shape<LeverRange>
    {
        public override JsonObject Schema() => new() { ["type"] = "array", ["items"] = Number.Schema(), ["minItems"] = 2, ["maxItems"] = 2 };

        public override bool TryRead(Node node, KeyPath path, Reading reading, [MaybeNullWhen(false)] out LeverRange value)
        {
            value = new(lever, 0, 0);
            if (node is not ListNode { Items: [var first, var second] })
            {
                reading.Refuse(node, path, "two numbers, [low, high]");
            }
            else if (Number.TryRead(first, path, reading, out double low) & Number.TryRead(second, path, reading, out double high))
            {
                value = new(lever, low, high);
            }

            // A refused range stays in as [0, 0], or its player would also be blamed for having none.
            return true;
        }
    }

    /// <summary>A contract's quantity, which is null for the word <c>output</c>.</summary>
    private sealed class OutputOrMegawatts : Shape
    {
        public override string Word => "output";

        public override JsonObject Schema() => AnyOf(new JsonObject { ["const"] = Word }, HourlyShape.Instance.Schema());

        public override bool TryReadAny(Node node, KeyPath path, Reading reading, out object? value)
        {
            value = null;
            string? text = (node as ScalarNode)?.Text.Trim();
            return Word.Equals(text, StringComparison.OrdinalIgnoreCase)
                || (text is null || TryNumber(text, out _) ? HourlyShape.Instance.TryReadAny(node, path, reading, out value) : reading.Refuse(node, path, "a number of MW, or the word output"));
        }
    }

    /// <summary>Rows, or their file. Files become rows before keys are read, so one that is still here has been refused.</summary>
    private sealed class TableShape(Shape rows) : Shape
    {
        public override JsonObject Schema() => AnyOf(rows.Schema(), AnyOf(OfType("string"), FileKeys.Table.Schema()));

        public override bool TryReadAny(Node node, KeyPath path, Reading reading, out object? value)
        {
            value = null;
            return node is ListNode && rows.TryReadAny(node, path, reading, out value);
        }
    }
}
