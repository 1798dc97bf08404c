using System.Text.Json.Nodes;

namespace Windfall.Benchmarks;

/// <summary>The same auctions in Windfall and in PyPSA, side by side: times, costs and prices.</summary>
internal static class AgainstPypsa
{
    private const string FirstDay = "2020-07-01";
    private const int MonthHours = 744;
    private const double PriceTolerance = 0.01;

    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table(
            "Against PyPSA", "study", "seconds", "PyPSA's", "peak MB", "PyPSA's", "cost", "PyPSA's", "mean price", "PyPSA's", "equal prices");
        if (workshop.Data.RtsGmlc is { } rtsGmlc)
        {
            await CompareMonthAsync(workshop, "RTS-GMLC, July", MonthHours, rtsGmlc);
            await CompareMonthAsync(workshop, "The same with ramps and stores, day by day", 24, rtsGmlc, "--linked", "--no-commitment");
        }
        else
        {
            Workshop.Row("RTS-GMLC: not measured without --rts-gmlc");
        }

        if (workshop.Data.SciGrid is { } sciGrid)
        {
            string study = await workshop.ImportAsync("pypsa", sciGrid);
            await CompareAsync("SciGRID-DE, a day", workshop.Command("clear", study), [.. workshop.PypsaPeer, "network", sciGrid]);
        }
        else
        {
            Workshop.Row("SciGRID-DE: not measured without --scigrid");
        }
    }

    private static async Task CompareMonthAsync(Workshop workshop, string name, int horizon, params string[] importArguments)
    {
        string study = await workshop.ImportAsync(["rts-gmlc", .. importArguments]);
        string[] own = workshop.Command("clear", study, "market={design: auction}", $"simulation={{start: {FirstDay}, hours: {MonthHours}}}");
        string[] peer = [.. workshop.PypsaPeer, "study", Path.GetDirectoryName(study)!, FirstDay, $"{MonthHours}", $"{horizon}"];
        await CompareAsync(name, own, peer);
    }

    private static async Task CompareAsync(string name, string[] ownCommand, string[] peerCommand)
    {
        var (own, peer) = await Workshop.CompareAsync(1, () => ownCommand, () => peerCommand);
        var hours = own.Json["points"]![0]!["hours"]!.AsArray();

        // HiGHS may print a banner first.
        var peerResult = JsonNode.Parse(peer.Output.TrimEnd().Split('\n')[^1])!;
        List<(double Own, double Peer)> prices = [];
        for (int hour = 0; hour < hours.Count; hour++)
        {
            foreach (var (bus, price) in hours[hour]!["prices"]!["energy"]!.AsObject())
            {
                prices.Add(((double)price!, (double)peerResult["prices"]![bus]![hour]!));
            }
        }

        double equalShare = prices.Average(pair => Math.Abs(pair.Own - pair.Peer) <= PriceTolerance ? 1.0 : 0);
        Workshop.Row(
            $"{name}, against PyPSA {peerResult["version"]}",
            $"{own.Seconds:F1}", $"{peer.Seconds:F1}",
            $"{own.PeakMegabytes:F0}", $"{peer.PeakMegabytes:F0}",
            $"{hours.Sum(hour => (double)hour!["energy_cost"]!):N0}", $"{(double)peerResult["cost"]!:N0}",
            $"{prices.Average(pair => pair.Own):F3}", $"{prices.Average(pair => pair.Peer):F3}",
            $"{equalShare:P1}");
    }
}
