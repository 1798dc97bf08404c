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

    bool IKnownNames.WantsReserve(MarketCase market) => FindDesign(market.Market.Design)?.WantsReserve(market.Market) == true;

    void IKnownNames.CheckDesign(MarketCase market, Findings found)
    {
        var (name, path) = (market.Market.Design, KeyPath.Root["market"]["design"]);
        if (FindDesign(name) is not { } design)
        {
            found.Add(path, $"unknown design {Suggestion.Quote(name)}; {Suggestion.Hint(name, Designs.Select(known => known.Name))}");
            return;
        }

        found.Require(
            design.SupportsNetwork || !market.Market.Network || !market.HasNetwork,
            path,
            $"{name} clears on one node, but the study has {NetworkRules.NetworkKey(market)}: set market.network: false to ignore them");
        bool choosesFlows = market.Redispatches || (market.HasNetwork && (market.Links.Count > 0 || market.Lines.Count == 0));
        found.Require(
            !design.SupportsNetwork || !market.Market.Network || !choosesFlows || BuiltInDesigns.All.Contains(design),
            path,
            $"{name} is an added design, which sees only lines: zones, borders and links need a built-in one");
        found.Require(
            design.SupportsNetwork || market.Market.Mitigation is null,
            KeyPath.Root["market"]["mitigation"],
            $"{name} takes no mitigation: remove it, or choose a design that takes a network");
        if (market.Market.Pricing is not PricingRule.Marginal and var pricing && !design.Pricings.Contains(pricing))
        {
            var able = Designs.Where(other => other.Pricings.Contains(pricing)).Select(other => other.Name);
            found.Add(KeyPath.Root["market"]["pricing"], $"{name} has only marginal prices; this rule is for {string.Join(" and ", able)}");
        }
        else if (!design.LinksPeriods && market.Link is { } link)
        {
            found.Add(link, $"links periods, but {name} clears each period on its own: remove it, or choose a design that takes a network");
        }

        found.Require(
            market.Market.Pricing != PricingRule.NoLoss || !market.Conventional.Any(unit => unit.IsCommitted), KeyPath.Root["market"]["pricing"],
            "no-loss is a rule for block orders, but the study has committed units: offer them as blocks, or use convex-hull");
        design.Check?.Invoke(market, found);
    }

    internal MarketDesign? FindDesign(string name) => Designs.Find(design => design.Name == name);
}
