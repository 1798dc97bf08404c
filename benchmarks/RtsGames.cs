namespace Windfall.Benchmarks;

/// <summary>Games on RTS-GMLC, as overrides of the imported study.</summary>
internal static class RtsGames
{
    private const string SummerDay = "simulation={start: 2020-07-24, hours: 24, scenarios: 10}";
    private const string CappedAuction = "market={design: auction, price_cap: 1000}";

    private static readonly string[][] ThreeUnitsEach =
    [
        ["107_CC_1", "118_CC_1", "123_STEAM_3"],
        ["213_CC_3", "218_CC_1", "221_CC_1"],
        ["223_STEAM_1", "223_STEAM_2", "223_STEAM_3"],
        ["313_CC_1", "318_CC_1", "316_STEAM_1"],
        ["321_CC_1", "323_CC_1", "323_CC_2"],
    ];

    private static readonly (int LastBus, string Firm)[] Areas = [(113, "Bravo"), (199, "Alpha"), (299, "Charlie"), (316, "Delta"), (399, "Echo")];

    /// <summary>Five owners mark up three units each, from the start of the year and from one start.</summary>
    public static string[] FiveOwners(int hours) =>
    [
        $"simulation={{hours: {hours}, scenarios: 10, starts: 1}}",
        .. Overrides(ThreeUnitsEach.SelectMany((units, owner) => units.Select(unit => (unit, $"firm{owner}"))), markup: 30),
    ];

    /// <summary>Five firms own all thermal plant, by area, on a summer day.</summary>
    public static string[] FiveFirms(string study) => [SummerDay, .. Overrides(ThermalPlant(study), markup: 100)];

    /// <summary>The same firms offer freely, in an auction under a cap.</summary>
    public static string[] FiveFreeFirms(string study) =>
        [SummerDay, CappedAuction, .. Owners(ThermalPlant(study)), .. Areas.Select(area => $"game.{area.Firm}=free")];

    /// <summary>One firm offers the first area's steam and combined-cycle units freely, for an hour.</summary>
    public static string[] OneFreeHour(string study)
    {
        var owned = ThermalPlant(study).Where(each => each.Unit[0] == '1' && each.Unit.Split('_')[1] is "STEAM" or "CC");
        return
        [
            "simulation={start: 2020-07-15 16:00, hours: 1, scenarios: 10}",
            CappedAuction,
            .. Owners(owned.Select(each => (each.Unit, "acme"))),
            "game.acme=free",
        ];
    }

    public static IEnumerable<string> Owners(IEnumerable<(string Unit, string Firm)> owned) =>
        owned.Select(each => $"conventional.{each.Unit}.owner={each.Firm}");

    public static IEnumerable<(string Unit, string Firm)> ThermalPlant(string study) =>
        from row in File.ReadLines(Path.Combine(Path.GetDirectoryName(study)!, "conventional.csv")).Skip(1)
        let unit = row.Split(',')[0]
        let parts = unit.Split('_')
        where parts[1] is "CT" or "CC" or "STEAM" or "NUCLEAR"
        select (unit, Areas.First(area => int.Parse(parts[0], provider: null) <= area.LastBus).Firm);

    private static IEnumerable<string> Overrides(IEnumerable<(string Unit, string Firm)> owned, int markup) =>
        Owners(owned).Concat(owned.Select(each => each.Firm).Distinct().Select(firm => $"game.{firm}.markup=[0, {markup}]"));
}
