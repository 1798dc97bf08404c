using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Formulations;
using Windfall.Markets.Formulations.Offering;
using Windfall.Markets.Formulations.Sharing;
using static Windfall.Markets.Tests.Designs.Bidding;

namespace Windfall.Markets.Tests.Designs.Linked;

public class ChoiceSearchTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.002)]
    [InlineData(0.2)]
    public void The_optimum_lies_within_the_proven_gap_of_a_large_search(double gap)
    {
        for (int seed = 0; seed < 2; seed++)
        {
            var day = Large(seed);
            var cleared = day.Select(market => market with { Settings = market.Settings with { Gap = gap } }).ClearedBy("auction");
            using var plain = HorizonClearer.Of(Plain("auction"));

            var (accounts, outcome) = (new HorizonAccounts(day, cleared), cleared[0].Horizon);
            Assert.InRange(new HorizonAccounts(day, plain.Clear(day)).Welfare - accounts.Welfare, -1e-4, outcome.Gap * Math.Max(Math.Abs(accounts.Cost), 1) + 1e-3);
            Assert.True(outcome.IsOptimal && outcome.Gap <= gap, $"seed {seed}: {outcome.Gap}");
        }
    }

    [Fact]
    public void A_search_that_runs_out_of_work_says_so()
    {
        using var model = new MarketModel(Large(0), ReserveHolders.Nobody);
        var pricing = new MarginalPricing(model, new TieRule());
        model.Links.Choices.MostWork = -1;

        var cleared = pricing.Read(model.MaximizeWelfare())[0];

        Assert.True(cleared.Horizon is { IsOptimal: false, Gap: > 0 and < double.PositiveInfinity });
        Assert.Contains("market.gap", Assert.Single(cleared.Warnings));
    }

    [Fact]
    public void A_search_reports_progress_and_stops_when_cancelled()
    {
        using CancellationTokenSource stop = new();
        void StopOnceBranching(double gap)
        {
            if (double.IsFinite(gap))
            {
                stop.Cancel();
            }
        }

        Assert.Throws<OperationCanceledException>(() => (Large(0) with { Cancellation = stop.Token, Progress = StopOnceBranching }).ClearedBy("auction"));
    }

    /// <summary>Many small loads make it large enough to dive, and leave it quick.</summary>
    private static Horizon Large(int seed)
    {
        Bid[] loads = [.. Enumerable.Range(0, 70).Select(load => Load($"small{load}", 1))];
        var day = new RandomDays(seed).Next(8, 4, withStore: seed % 2 == 1);
        return day.Select(market => market with { Bids = [.. market.Bids, .. loads] }) with { Before = [.. day.Before, .. new CarriedState[loads.Length]] };
    }
}
