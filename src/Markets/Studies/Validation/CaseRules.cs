namespace Windfall.Markets.Studies.Validation;

/// <summary>The designs and strategies that a study may name, as far as validation needs to know them.</summary>
internal interface IKnownNames
{
    IEnumerable<string> StrategyKinds { get; }

    bool IsAddedStrategy(string kind);

    /// <summary>Whether the case has a reserve requirement, or a design that sets its own.</summary>
    bool WantsReserve(MarketCase market);

    /// <summary>Reports a design that is unknown, or that cannot clear this case.</summary>
    void CheckDesign(MarketCase market, Findings found);
}

/// <summary>The rules between a case's tables.</summary>
internal static class CaseRules
{
    /// <summary>All that depends on the participants' tables alone.</summary>
    public static void CheckParticipants(MarketCase market, Findings found)
    {
        found.Require(market.Participants.Any(participant => !participant.IsConsumer), KeyPath.Root["conventional"], "the study needs at least one producer, under conventional or wind");
        found.Require(market.Demand.Count > 0, KeyPath.Root["demand"], "the study needs at least one demand");
        CheckUnique(market.Rows.Select(row => (row.Path, (string?)row.Participant.Id)), "ids must be unique across all participants", found);
        Array.ForEach(MarketCase.ParticipantTables, table => KeyRules.Check(table, market, KeyPath.Root, found));
        BlockOrder.CheckParents(market.Blocks, found);
        var byId = market.ById();
        foreach (var (path, participant) in market.Rows.Where(row => row.Participant.Owner is { Length: > 0 } owner && byId.ContainsKey(owner)))
        {
            found.Add(path["owner"], $"{Suggestion.Quote(participant.Owner)} is a participant's id, but an owner needs a name of its own");
        }
    }

    public static void CheckTheRest(MarketCase market, Findings found)
    {
        foreach (var key in StudyKey.Of(typeof(MarketCase)).Except(MarketCase.ParticipantTables))
        {
            KeyRules.Check(key, market, KeyPath.Root, found);
        }

        CheckContracts(market, found);
        FuelRules.Check(market, found);
        NetworkRules.Check(market, found);
    }

    /// <param name="defaultRule">That of the whole sweep.</param>
    public static void CheckSettlement(MarketCase market, SettlementRule defaultRule, Findings found) => found.Require(
        market.Settlement.Scarcity.Count == 0 || (market.Settlement.Rule ?? defaultRule) == SettlementRule.Activation,
        KeyPath.Root["settlement"]["scarcity"],
        "goes by the reserve that is left, but linear settlement activates none: set settlement.rule: activation, or remove it");

    public static void CheckUnique(IEnumerable<(KeyPath Path, string? Id)> rows, string rule, Findings found)
    {
        HashSet<string> ids = [];
        foreach (var (path, id) in rows.Where(row => !string.IsNullOrWhiteSpace(row.Id) && !ids.Add(row.Id)))
        {
            found.Add(path["id"], $"duplicate id {Suggestion.Quote(id)}: {rule}");
        }
    }

    private static void CheckContracts(MarketCase market, Findings found)
    {
        var parties = (market.Contracts.Count > 0 ? market.Participants : [])
            .SelectMany(member => new[] { member.Id, member.Owner }.OfType<string>(), (member, name) => (Name: name, Member: member))
            .ToLookup(party => party.Name, party => party.Member);
        foreach (var (index, contract) in market.Contracts.Index().TakeWhile(_ => !found.IsFull))
        {
            var path = KeyPath.Root["contracts"].Row(index);
            foreach (var (key, party) in (ReadOnlySpan<(string, string?)>)[("seller", contract.Seller), ("buyer", contract.Buyer)])
            {
                if (party is not null && !parties.Contains(party))
                {
                    string hint = Suggestion.Hint(party, parties.Select(known => known.Key));
                    found.Add(path[key], $"no participant has the id {Suggestion.Quote(party)}, and no owner this name; {hint}");
                }
            }

            bool onlyConsumes = parties.Contains(contract.Seller) && parties[contract.Seller].All(member => member.IsConsumer);
            found.Require(contract.Seller != contract.Buyer, path["buyer"], "is the seller: a contract needs two parties");
            found.Require(contract.Quantity is not null || !onlyConsumes, path["quantity"],
                "cannot be output, since a consumer delivers none");
        }
    }
}
