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

    public override JsonObject Schema() => Shapes.AnyOf(Kind.Schema(), _keys.Schema());

    public override bool TryRead(Node node, KeyPath path, Reading reading, out StrategySettings value)
    {
        var map = AsMapping(node);
        if (map["kind"] is null && Levers.All.Any(lever => map[Levers.KeyOf(lever)] is not null))
        {
            map = map.With("kind", new ScalarNode(node.Origin, StrategySettings.Fixed));
        }

        bool isAdded = reading.Extensions.AddedStrategies.ContainsKey(map.TextOf("kind") ?? "");
        var own = map.Entries.ToLookup(entry => isAdded && _keys.All(key => key.Name != entry.Key));
        _keys.TryRead(new MapNode(map.Origin, own[false]), path, reading, out value);
        new DictionaryShape<double>(Shapes.Number).TryRead(new MapNode(map.Origin, own[true]), path, reading, out var parameters);
        value = value with { Parameters = parameters };
        return map["kind"] is ScalarNode;
    }

    private static StrategySettings With(StrategySettings strategy, Lever lever, Hourly values) => values.IsConstant
        ? strategy with { Levers = strategy.Levers.With(lever, values[0]) }
        : strategy with { LeversByPeriod = new Dictionary<Lever, Hourly>(strategy.LeversByPeriod ?? new Dictionary<Lever, Hourly>()) { [lever] = values } };
}
