using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Designs.RiskAverse;
using Windfall.Markets.Tests.Support;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Designs.RiskAverse;

public class RiskAverseTests
{
    private static readonly RiskAverseClearer Joint = new(separate: false);
    private static readonly RiskAverseClearer Separate = new(separate: true);

    // Reserve at 4 a MW, and 0.9 × 0.1 MW of it for each MWh: jointly energy costs 50.36, and separately 50.
    [Theory]
    [InlineData(false, 50.36, 0.36)]
    [InlineData(true, 50, 0)]
    public void Only_the_joint_price_includes_the_reserve_that_energy_calls_for(bool separate, double price, double charge)
    {
        var market = Hour(Unit("g", 1000, 50) with { ReserveUp = 100, ReserveUpPrice = 4, ReserveDown = 100 }, Load("d", 200, 200) with { Slope = 1 });
        var clearing = new RiskAverseClearer(separate).Clear(market with { Settings = market.Settings with { ReserveFactorConventional = 0.1 } });
        Assert.Equal(price, clearing.EnergyPrices[0], 1e-7);
        Assert.Equal(200 - price, clearing.Energy[1], 1e-7);
        Assert.Equal(0.09 * (200 - price), clearing.ReserveUp[0], 1e-7);
        Assert.Equal(4, clearing.ReserveUpPrice, 1e-7);
        Assert.Equal(charge * (200 - price), clearing.Charges[0], 1e-6);
    }

    // Wind beyond its sure 20 MW saves 50, and one time in five is replaced at 100: worth it on average, but not in the tail.
    [Theory]
    [InlineData(0, 60)]
    [InlineData(0.3, 60)]
    [InlineData(0.5, 20)]
    public void Risk_aversion_schedules_less_wind(double riskWeight, double wind)
    {
        var market = Hour(Unit("g", 500, 50) with { ReserveUp = 100, ActivationUpPrice = 100 }, Farm("w", 100, 52), Load("d", 200, 200))
            .WithOutcomes("w", (0.2, 20), (0.8, 60));
        var settings = market.Settings with { RiskWeight = riskWeight, Confidence = 0.9, BandLow = 0, BandHigh = 10, DownShareMin = 0 };
        Assert.Equal(wind, Joint.Clear(market with { Settings = settings }).Energy[1], 1e-6);
    }

    [Fact]
    public void It_says_so_when_no_equilibrium_exists()
    {
        var market = Hour(Unit("g", 100, 50) with { ReserveUp = 10, ReserveDown = 10 }, Farm("w", 100, 100), Load("d", 200, 200) with { Slope = 1 });
        market = market with { Settings = market.Settings with { ReserveFactorConventional = 0, ReserveFactorWind = 0.5 } };
        Assert.Equal(10 / 0.45, Joint.Clear(market).Energy[1], 1e-6);
        Assert.Contains("no equilibrium", Assert.Throws<ClearingException>(() => Separate.Clear(market)).Message);
    }

    [Fact]
    public void Bands_that_cannot_be_met_name_the_missing_reserve()
    {
        var market = Hour(Unit("g", 1000, 50) with { MustRun = 500, ReserveUp = 4, ReserveDown = 100 }, Load("d", 600, 200));
        market = market with { Settings = market.Settings with { DownShareMin = 0 } };
        Assert.Contains("5 MW of reserve_up", Assert.Throws<ClearingException>(() => Joint.Clear(market)).Message);
    }

    [Fact]
    public void Joint_welfare_is_never_below_separate_and_both_keep_the_bands()
    {
        int worse = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var market = DrawMarket(random);
            int twin = random.Next(market.Bids.Count - 1);
            market = market.WithTwin(twin);
            var joint = Joint.Clear(market);
            AssertSound(market, joint, twin);
            try
            {
                var separate = Separate.Clear(market);
                AssertSound(market, separate, twin);
                double loss = joint.Detail("risk_adjusted_welfare") - separate.Detail("risk_adjusted_welfare");
                Assert.True(loss >= -1e-5, $"seed {seed}: separate is better by {-loss}");
                worse += loss > 1e-3 ? 1 : 0;
            }
            catch (ClearingException exception)
            {
                Assert.StartsWith("no equilibrium", exception.Message);
            }
        }

        Assert.InRange(worse, 15, 150);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cuts_give_what_the_whole_program_gives(bool separate)
    {
        var clearer = new RiskAverseClearer(separate);
        Clearing TryClear(MarketHour market, bool mayCut)
        {
            try
            {
                return clearer.Clear(market, mayCut);
            }
            catch (ClearingException)
            {
                return null;
            }
        }

        int cleared = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var market = DrawRaggedMarket(new Random(seed));
            var (whole, cut) = (TryClear(market, mayCut: false), TryClear(market, mayCut: true));
            Assert.True(whole is null == cut is null, $"seed {seed}");
            if (whole is not null)
            {
                double[] Figures(Clearing clearing) =>
                [
                    clearing.Detail("risk_adjusted_welfare"), .. clearing.Energy, .. clearing.ReserveUp, .. clearing.ReserveDown,
                    .. clearing.EnergyPrices, clearing.ReserveUpPrice, clearing.ReserveDownPrice, .. market.Settings.RiskWeight == 0 ? UsedBalancingPrices(market, whole, clearing) : [],
                ];
                Assert.True(Figures(whole).Zip(Figures(cut)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-4), $"seed {seed}");
                cleared++;
            }
        }

        Assert.InRange(cleared, 30, 60);
    }

    /// <summary>A price at which nothing is activated could be any of many. So could those of outcomes that tie at the edge of a tail.</summary>
    private static IEnumerable<double> UsedBalancingPrices(MarketHour market, Clearing schedule, Clearing priced)
    {
        foreach (var (outcome, prices) in market.Outcomes.Zip(priced.Details()["balancing_prices"].AsArray()))
        {
            double[] errors = [.. market.Bids.Select((bid, index) => bid.Kind == ParticipantKind.Wind ? outcome.Values[index] - schedule.Energy[index] : 0)];
            yield return errors.Min() < -1e-4 ? (double?)prices["up"] ?? 0 : 0;
            yield return errors.Max() > 1e-4 && schedule.ReserveDown.Sum() > 1e-4 && (double?)prices["down"] is > 0 and var down ? down : 0;
        }
    }

    /// <summary>Many outcomes, and activation prices that can make it pay to raise one unit and lower another.</summary>
    private static MarketHour DrawRaggedMarket(Random random)
    {
        var market = DrawMarket(random);
        Bid[] bids = [.. market.Bids.Select(bid => bid.Kind switch
        {
            ParticipantKind.Conventional => bid with
            {
                ReserveUp = 5 + 25 * random.NextDouble(),
                ReserveDown = 5 + 25 * random.NextDouble(),
                ReserveUpPrice = 5 * random.NextDouble(),
                ReserveDownPrice = 5 * random.NextDouble(),
                ActivationDownPrice = bid.ActivationDownPrice - random.Pick(0, 0, 25),
            },
            ParticipantKind.Wind => bid with { MustRun = random.Pick(0, 0, 4) },
            _ => bid with { Quantity = bid.Quantity + random.NextDouble() },
        })];
        int outcomes = random.Next(10, 16);
        return market with { Bids = bids, Outcomes = [.. Enumerable.Range(0, outcomes).Select(_ => new Outcome(1.0 / outcomes, [.. bids.Select(bid => bid.Capacity * random.NextDouble())]))] };
    }

    private static MarketHour DrawMarket(Random random)
    {
        var market = Draw(random, buses: 1, farms: random.Next(3));
        var last = market.Bids[^1];
        return market with
        {
            Bids = [.. market.Bids.SkipLast(1), last with { Slope = random.Pick(0, last.Price / last.Quantity) }],
            Settings = market.Settings with
            {
                Premium = random.Pick(0, 10),
                RiskWeight = random.Pick(0, 0.5, 1),
                Confidence = random.Pick(0.5, 0.9),
                RampUse = random.Pick(0, 0.5, 1),
                ReserveFactorWind = random.Pick(0.1, 0.3, 0.6),
            },
        };
    }

    private static void AssertSound(MarketHour market, Clearing clearing, int twin)
    {
        var settings = market.Settings;
        double Energy(ParticipantKind kind) => clearing.Energy.Where((_, index) => market.Bids[index].Kind == kind).Sum();
        double requirement = settings.ReserveFactorConventional * Energy(ParticipantKind.Conventional) + settings.ReserveFactorWind * Energy(ParticipantKind.Wind);
        double up = clearing.ReserveUp.Sum();
        Assert.Equal(Energy(ParticipantKind.Demand), Energy(ParticipantKind.Conventional) + Energy(ParticipantKind.Wind), 1e-6);
        AssertBand(up, settings.BandLow * requirement, settings.BandHigh * requirement, clearing.ReserveUpPrice);
        AssertBand(clearing.ReserveDown.Sum(), settings.DownShareMin * up, up, clearing.ReserveDownPrice);
        Assert.All([clearing.Energy, clearing.ReserveUp, clearing.ReserveDown], amounts => Assert.Equal(amounts[twin], amounts[twin + 1], 1e-5));
        if (market.Bids[^1] is { Slope: > 0 } sloped)
        {
            Assert.Equal(Math.Clamp((sloped.Price - clearing.EnergyPrices[0]) / sloped.Slope, 0, sloped.Quantity), clearing.Energy[^1], 1e-5);
        }
    }

    private static void AssertBand(double held, double least, double most, double price) =>
        Assert.InRange(held, (price < -1e-5 ? most : least) - 1e-5, (price > 1e-5 ? least : most) + 1e-5);
}
