namespace Windfall.Client.Output;

/// <summary>The tables that say where, when and through what. A result that lacks their figures has none of them.</summary>
internal static partial class CsvTables
{
    private const string SourcesFile = "sources.csv";
    private const string MembersFile = "members.csv";
    private const string PeriodsFile = "periods.csv";
    private const string MemberPeriodsFile = "member_periods.csv";
    private const string BusesFile = "buses.csv";
    private const string LinesFile = "lines.csv";

    private static IEnumerable<CsvTable> OfNetwork(RunPoint[] points)
    {
        if (!Array.Exists(points, point => point.Buses is not null))
        {
            yield break;
        }

        bool redispatches = points.SelectMany(point => point.Buses?.Values ?? []).Any(bus => bus.MovedUp is not null);
        T[] IfRedispatched<T>(params T[] cells) => redispatches ? cells : [];

        yield return Table(BusesFile, points, ["bus", "price", .. IfRedispatched("zone", "moved_up", "moved_down")], point =>
            from bus in point.Buses?.AsEnumerable() ?? []
            let zone = point.Places?.GetValueOrDefault(bus.Key)?.Zone
            select (object?[])[bus.Key, bus.Value.Price, .. IfRedispatched<object?>(zone, bus.Value.MovedUp, bus.Value.MovedDown)]);

        yield return Table(LinesFile, points, ["line", "from", "to", "flow", "binding", "rent", .. IfRedispatched("overloaded")], point =>
            from line in point.Lines?.AsEnumerable() ?? []
            let own = line.Value
            select (object?[])[.. LineCells(point, line.Key), own.Flow, own.Binding, own.Rent,
                .. IfRedispatched<object?>([own.Overloaded])]);
    }

    private static IEnumerable<CsvTable> OfReasons(IncentivesPoint[] points)
    {
        if (points[0].Players.Values.Any(player => player.Why is null))
        {
            yield break;
        }

        CsvTable ByPlayer(string fileName, string[] columns, Func<IncentivesPoint, Explanation, IEnumerable<object?[]>> rowsOf) =>
            Table(fileName, points, ["id", .. columns], point =>
                from player in point.Players
                from row in rowsOf(point, player.Value.Why!)
                select (object?[])[player.Key, .. row]);

        yield return ByPlayer(SourcesFile, ["source", "gain"], (_, why) => Rows(why.BySource));
        yield return ByPlayer(MembersFile, ["member", "gain"], (_, why) => Rows(why.ByMember));
        yield return ByPlayer(PeriodsFile, ["period", "gain"],
            (_, why) => why.ByPeriod.Select((gain, period) => (object?[])[period, gain]));
        yield return ByPlayer(MemberPeriodsFile, ["member", "period", "gain"], (_, why) =>
            from member in why.ByMemberAndPeriod
            from period in member.Value.Index()
            select (object?[])[member.Key, period.Index, period.Item]);

        yield return ByPlayer(BusesFile, ["bus", "price_before", "price_after"], (_, why) => BusRows(why.Prices));
        if (Array.Exists(points, point => point.Network is not null))
        {
            yield return ByPlayer(LinesFile, ["line", "from", "to", "binding_before", "binding_after"],
                (point, why) => LineRows(point, why.Binding));
        }
    }

    private static IEnumerable<CsvTable> OfReasons(EquilibriumPoint[] points)
    {
        if (points[0].Prices is null)
        {
            yield break;
        }

        yield return Table(SourcesFile, points, ["id", "source", "gain"], point =>
            from player in point.Players
            from row in Rows(player.Value.BySource!)
            select (object?[])[player.Key, .. row]);

        yield return Table(BusesFile, points, ["bus", "price_before", "price_after"], point => BusRows(point.Prices!));
        if (Array.Exists(points, point => point.Network is not null))
        {
            yield return Table(LinesFile, points, ["line", "from", "to", "binding_before", "binding_after"],
                point => LineRows(point, point.Binding!));
        }
    }

    private static IEnumerable<object?[]> Rows(IReadOnlyDictionary<string, double> parts) =>
        parts.Select(part => (object?[])[part.Key, part.Value]);

    private static IEnumerable<object?[]> BusRows(IReadOnlyDictionary<string, BeforeAndAfter> prices) =>
        prices.Select(bus => (object?[])[bus.Key, bus.Value.Before, bus.Value.After]);

    private static IEnumerable<object?[]> LineRows(SimulatedPoint point, IReadOnlyDictionary<string, BeforeAndAfter> binding) =>
        binding.Select(line => (object?[])[.. LineCells(point, line.Key), line.Value.Before, line.Value.After]);

    private static object?[] LineCells(SimulatedPoint point, string line) => [line, point.Network![line].From, point.Network[line].To];
}
