namespace Windfall.Markets.Studies.Validation;

/// <summary>The rules between lines, links, buses and borders.</summary>
internal static class NetworkRules
{
    public static void Check(MarketCase market, Findings found)
    {
        var lines = market.Lines.Select((line, index) => (KeyPath.Root["lines"].Row(index, line.Id), line.Id));
        var links = market.Links.Select((link, index) => (KeyPath.Root["links"].Row(index, link.Id), link.Id));
        CaseRules.CheckUnique(lines.Concat(links), $"each line{(market.Links.Count > 0 ? " and link" : "")} needs its own", found);
        var buses = market.Buses.Select((bus, index) => (KeyPath.Root["buses"].Row(index, bus.Id), (string?)bus.Id));
        CaseRules.CheckUnique(buses, "a bus is listed once, and lies in one zone", found);
        found.Require(
            market.Market is not { Grid: MarketGrid.FlowBased, Network: true } || market.Lines.Count > 0,
            KeyPath.Root["market"]["grid"],
            "flow-based limits trade by the lines that it loads, but the study has no lines: add them, or choose zonal with borders");
        if (!market.Market.Network || !market.HasNetwork)
        {
            return;
        }

        foreach (var (path, participant) in market.Rows)
        {
            found.Require(participant.Bus is not null, path["bus"],
                $"is missing: with {NetworkKey(market)}, every participant needs a bus");
        }

        CheckZonesOfBuses(market, found);
        CheckLinks(market, found);
        CheckBorders(market, found);
    }

    /// <summary>The first table that makes it a network.</summary>
    public static string NetworkKey(MarketCase market) => market.Lines.Count > 0 ? "lines" : market.Borders.Count > 0 ? "borders" : "links";

    private static IEnumerable<string> BusesOfParticipantsAndLines(MarketCase market) =>
        market.Participants.Select(participant => participant.Bus).OfType<string>()
            .Concat(market.Lines.SelectMany(line => (string[])[line.From, line.To]));

    private static IEnumerable<string> EndsOfLinks(MarketCase market) => market.Links.SelectMany(link => (string[])[link.From, link.To]);

    private static HashSet<string> ListedZones(MarketCase market) => [.. market.Buses.Select(bus => bus.Zone).OfType<string>()];

    private static void CheckZonesOfBuses(MarketCase market, Findings found)
    {
        const string Rule = "if one bus has a zone, all need one";
        var zones = ListedZones(market);
        if (zones.Count == 0)
        {
            return;
        }

        foreach (var (index, bus) in market.Buses.Index().TakeWhile(_ => !found.IsFull))
        {
            found.Require(bus.Zone is not null, KeyPath.Root["buses"].Row(index, bus.Id)["zone"], $"is missing: {Rule}");
        }

        // Without lines, a participant may name its zone in place of a bus.
        var placed = market.Buses.Select(bus => bus.Id).Concat(market.Lines.Count == 0 ? zones : []);
        var unplaced = BusesOfParticipantsAndLines(market).Concat(EndsOfLinks(market)).Except(placed);
        foreach (string bus in unplaced.TakeWhile(_ => !found.IsFull))
        {
            found.Add(KeyPath.Root["buses"], $"bus {Suggestion.Quote(bus)} is not listed, so it has no zone: {Rule}");
        }
    }

    private static void CheckLinks(MarketCase market, Findings found)
    {
        if (market.Links.Count == 0)
        {
            return;
        }

        HashSet<string> known =
        [
            .. BusesOfParticipantsAndLines(market),
            .. market.Buses.Select(bus => bus.Id),
            .. market.Lines.Count == 0 ? ListedZones(market) : [],
            .. Junctions(market),
        ];
        foreach (var (index, link) in market.Links.Index().TakeWhile(_ => !found.IsFull))
        {
            var path = KeyPath.Root["links"].Row(index, link.Id);
            RequireKnown(path["from"], link.From, "bus", known, found);
            RequireKnown(path["to"], link.To, "bus", known, found);
        }
    }

    private static void CheckBorders(MarketCase market, Findings found)
    {
        var zones = ListedZones(market);
        if (zones.Count == 0 && market.Lines.Count == 0)
        {
            zones = [.. BusesOfParticipantsAndLines(market), .. market.Buses.Select(bus => bus.Id), .. Junctions(market)];
        }

        HashSet<(string, string)> listed = [];
        foreach (var (index, border) in market.Borders.Index().TakeWhile(_ => !found.IsFull))
        {
            var path = KeyPath.Root["borders"].Row(index);
            RequireKnown(path["from"], border.From, "zone", zones, found);
            RequireKnown(path["to"], border.To, "zone", zones, found);
            found.Require(
                !listed.Contains((border.To, border.From)) && listed.Add((border.From, border.To)),
                path,
                $"the border between {Suggestion.Quote(border.From)} and {Suggestion.Quote(border.To)} is listed twice: "
                    + "give the other direction as capacity_back");
        }
    }

    /// <summary>Where two links meet, or without lines any two links or borders, power can pass through although nobody is there.</summary>
    private static IEnumerable<string> Junctions(MarketCase market)
    {
        var endsOfBorders = market.Lines.Count == 0 ? market.Borders.SelectMany(border => (string[])[border.From, border.To]) : [];
        return EndsOfLinks(market).Concat(endsOfBorders).CountBy(end => end).Where(end => end.Value > 1).Select(end => end.Key);
    }

    private static void RequireKnown(KeyPath path, string name, string what, HashSet<string> known, Findings found)
    {
        if (!known.Contains(name) && !string.IsNullOrWhiteSpace(name))
        {
            string hint = known.Count > 0 ? Suggestion.Hint(name, known) : "no bus has one, so list them under buses";
            found.Add(path, $"unknown {what} {Suggestion.Quote(name)}; {hint}");
        }
    }
}
