using System.Collections.Immutable;

namespace Windfall.Markets;

/// <summary>The strategies and designs that studies may name: the built-in ones, and those added here.</summary>
public sealed class Extensions : IKnownNames
{
    private Extensions(ImmutableList<MarketDesign> designs, ImmutableDictionary<string, Func<StrategySettings, IStrategy>> strategies) =>
        (Designs, AddedStrategies) = (designs, strategies);

    public static Extensions None { get; } = new([.. BuiltInDesigns.All], []);

    internal ImmutableList<MarketDesign> Designs { get; }

    internal ImmutableDictionary<string, Func<StrategySettings, IStrategy>> AddedStrategies { get; }

    internal IEnumerable<string> StrategyKinds =>
        [StrategySettings.Truthful, StrategySettings.Fixed, StrategySettings.Anticipate, StrategySettings.Learn, .. AddedStrategies.Keys.Order(StringComparer.Ordinal)];

    IEnumerable<string> IKnownNames.StrategyKinds => StrategyKinds;

    /// <param name="kind">Its name under <c>strategies</c>.</param>
    /// <param name="create">Called for each participant and scenario, from any thread.</param>
    public Extensions WithStrategy(string kind, Func<StrategySettings, IStrategy> create) => StrategyKinds.Contains(kind)
        ? throw new ArgumentException($"There is a strategy called '{kind}' already.", nameof(kind))
        : new(Designs, AddedStrategies.Add(kind, create));

    public Extensions WithDesign(MarketDesign design) => FindDesign(design.Name) is not null
        ? throw new ArgumentException($"There is a design called '{design.Name}' already.", nameof(design))
        : new(Designs.Add(design), AddedStrategies);

    bool IKnownNames.IsAddedStrategy(string kind) => AddedStrategies.ContainsKey(kind);

    void IKnownNames.CheckDesign(MarketCase market, Findings found)
    {
        var (name, path) = (market.Market.Design, KeyPath.Root["market"]["design"]);
        if (FindDesign(name) is not { } design)
        {
            found.Add(path, $"unknown design {Suggestion.Quote(name)}; {Suggestion.Hint(name, Designs.Select(known => known.Name))}");
            return;
        }

        found.Require(design.SupportsNetwork || !market.Market.Network || market.Lines.Count == 0, path, $"{name} clears on one node, but the study has lines: set market.network: false to ignore them");
        design.Check?.Invoke(market, found);
    }

    internal MarketDesign? FindDesign(string name) => Designs.Find(design => design.Name == name);
}
