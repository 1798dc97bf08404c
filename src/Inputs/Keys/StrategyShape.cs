using System.Text.Json.Nodes;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Keys;

/// <summary>A strategy: its name alone, or a mapping with its kind and settings. An added strategy may have keys of its own.</summary>
internal sealed class StrategyShape : Shape<StrategySettings>
{
    private static readonly Shape<string> Kind = Shapes.Name(() => Extensions.None.StrategyKinds);

    private readonly RecordShape<StrategySettings> _keys = new(new StrategySettings())
    {
        { "kind", Kind, (strategy, kind) => strategy with { Kind = kind }, "How it bids.", true },
        { "foresight", Shapes.Number, (strategy, share) => strategy with { Foresight = share }, "Anticipate: how much of the coming error it sees, from 0 to 1. Default 0." },
    };

    public StrategyShape()
    {
        foreach (var lever in Levers.All)
        {
            _keys.Add(Levers.KeyOf(lever), HourlyShape.Instance, (strategy, values) => With(strategy, lever, values), Levers.Describe(lever).Meaning);
        }
    }

    public static MapNode AsMapping(Node strategy) => strategy as MapNode ?? new(strategy.Origin, [new("kind", strategy.Origin, strategy)]);

    public override JsonObject Schema()
    {
        var ofStep = HourlyShape.Instance.Schema();
        ofStep["description"] = "Added to the markup on one step of a unit's curve, counted from 1.";
        var mapping = _keys.Schema();
        mapping["patternProperties"] = new JsonObject { ["^step[1-9][0-9]*_markup$"] = ofStep };
        return Shapes.AnyOf(Kind.Schema(), mapping);
    }

    public override bool TryRead(Node node, KeyPath path, Reading reading, out StrategySettings value)
    {
        var map = AsMapping(node);
        bool hasLevers = Levers.All.Any(lever => map[Levers.KeyOf(lever)] is not null) || map.Entries.Any(IsOfStep);
        if (map["kind"] is null && hasLevers)
        {
            map = map.With("kind", new ScalarNode(node.Origin, StrategySettings.Fixed));
        }

        bool isAdded = reading.Extensions.AddedStrategies.ContainsKey(map.TextOf("kind") ?? "");
        var own = map.Entries.ToLookup(entry => isAdded && _keys.All(key => key.Name != entry.Key));
        var ofSteps = own[false].ToLookup(IsOfStep);
        _keys.TryRead(new MapNode(map.Origin, ofSteps[false]), path, reading, out value);
        new DictionaryShape<double>(Shapes.Number).TryRead(new MapNode(map.Origin, own[true]), path, reading, out var parameters);
        new DictionaryShape<Hourly>(HourlyShape.Instance).TryRead(new MapNode(map.Origin, ofSteps[true]), path, reading, out var steps);
        value = value with
        {
            Parameters = parameters,
            StepMarkups = steps.Count == 0
                ? null
                : steps.ToDictionary(step => StrategySettings.StepOf(step.Key)!.Value, step => step.Value),
        };
        return map["kind"] is ScalarNode;
    }

    private static bool IsOfStep(Entry entry) => StrategySettings.StepOf(entry.Key) is not null;

    private static StrategySettings With(StrategySettings strategy, Lever lever, Hourly values) => values.IsConstant
        ? strategy with { Levers = strategy.Levers.With(lever, values[0]) }
        : strategy with { LeversByPeriod = new Dictionary<Lever, Hourly>(strategy.LeversByPeriod ?? new Dictionary<Lever, Hourly>()) { [lever] = values } };
}
