namespace Windfall.Markets.Studies.Validation;

/// <summary>The designs and strategies that a study may name, as far as validation needs to know them.</summary>
internal interface IKnownNames
{
    IEnumerable<string> StrategyKinds { get; }

    bool IsAddedStrategy(string kind);

    /// <summary>Reports a design that is unknown, or that cannot clear this case.</summary>
    void CheckDesign(MarketCase market, Findings found);
}

/// <summary>The rules between a case's tables.</summary>
internal static class CaseRules
{
    /// <summary>All that depends on the participants' tables alone.</summary>
    public static void CheckParticipants(MarketCase market, Findings found)
    {
        found.Require(market.Conventional.Count + market.Wind.Count > 0, KeyPath.Root["conventional"], "the study needs at least one producer, under conventional or wind");
        found.Require(market.Demand.Count > 0, KeyPath.Root["demand"], "the study needs at least one demand");
        CheckUnique(market.Rows.Select(row => (row.Path, (string?)row.Participant.Id)), "ids must be unique across all participants", found);
        Array.ForEach(MarketCase.ParticipantTables, table => KeyRules.Check(table, market, KeyPath.Root, found));
    }

    public static void CheckTheRest(MarketCase market, Findings found)
    {
        foreach (var key in StudyKey.Of(typeof(MarketCase)).Except(MarketCase.ParticipantTables))
        {
            KeyRules.Check(key, market, KeyPath.Root, found);
        }

        CheckUnique(market.Lines.Select((line, index) => (KeyPath.Root["lines"].Row(index, line.Id), line.Id)), "each line needs its own", found);
        foreach (var (path, participant) in market.Market.Network && market.Lines.Count > 0 ? market.Rows : [])
        {
            found.Require(participant.Bus is not null, path["bus"], "is missing: with lines, every participant needs a bus");
        }
    }

    private static void CheckUnique(IEnumerable<(KeyPath Path, string? Id)> rows, string rule, Findings found)
    {
        HashSet<string> ids = [];
        foreach (var (path, id) in rows.Where(row => !string.IsNullOrWhiteSpace(row.Id) && !ids.Add(row.Id)))
        {
            found.Add(path["id"], $"duplicate id {Suggestion.Quote(id)}: {rule}");
        }
    }
}
