using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Formulations.Networks;
using Windfall.Markets.Games;
using Windfall.Markets.Games.FreeOffers.Planning;
using Windfall.Markets.Results;
using Windfall.Markets.Solving.Highs;
using Windfall.Markets.Studies;
using static System.FormattableString;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

public class FreeOfferTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>Under pay-as-bid every step does best just under the fringe's 100, which takes a markup for each.</summary>
    private const string Ladder = """
        conventional:
          - {id: plant, owner: acme, steps: [{quantity: 10, price: 0}, {quantity: 10, price: 10}, {quantity: 10, price: 20}]}
          - {id: spare, owner: acme, capacity: 10, price: 70}
          - {id: fringe, capacity: 1000, price: 100}
        demand: [{id: load, quantity: 150}]
        market: {design: auction, payment: pay-as-bid}
        simulation: {scenarios: 2}
        game: {acme: free}
        """;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 16)];

    [Fact]
    public async Task Under_pay_as_bid_each_step_asks_what_the_rival_would()
    {
        var found = await GainOfAsync(Ladder, "acme");
        Assert.Equal(10 * (100 + 90 + 80 + 30), found.Gain.Mean, 1.0);
        Assert.Equal(10 * (100 + 90 + 80 + 30), found.GainBound.Value, 1e-3);
    }

    [Theory]
    [InlineData("null", 50 * 960, true)]
    [InlineData("{test: pivotal, suppliers: 1}", 50 * 960, false)]
    [InlineData("{test: pivotal, suppliers: 1, must_offer: true}", 50 * 4, false)]
    public async Task In_a_load_pocket_the_firm_answers_a_rule_by_withholding(string mitigation, double gain, bool isProven)
    {
        var found = await GainOfAsync(MitigationTests.Pocket, "local", "game={local: free}", $"market.mitigation={mitigation}");
        Assert.Equal(gain, found.Gain.Mean, 0.002 * gain);
        Assert.Equal(isProven, found.GainBound is not null);
    }

    /// <summary>
    /// It has sold 100 MW forward and makes 50. At a price of 10 it makes 60, loses 20 on each, and saves 2,000 on the contract.
    /// </summary>
    [Fact]
    public async Task A_firm_that_has_sold_more_than_it_makes_bids_below_cost()
    {
        var found = await GainOfAsync(
            """
            conventional: [{id: rival, capacity: 100, price: 10}, {id: own, owner: acme, capacity: 60, price: 30}]
            demand: [{id: load, quantity: 150}]
            contracts: [{seller: acme, buyer: load, price: 30, quantity: 100}]
            market: {design: auction, price_cap: 200}
            simulation: {scenarios: 2}
            game: {acme: free}
            """,
            "acme");

        // Asking the rival's 10, it need make only 50.
        Assert.Equal(100 * 20 - 50 * 20, found.Gain.Mean, 2.0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_offers_on_a_grid_gain_more_and_the_bound_holds_for_them_all(int seed)
    {
        string study = Draw(seed, buses: 1 + seed % 4, firmsUnits: 2);
        var found = await GainOfAsync(study, "acme");

        var source = Read(study).Points[0].Case;
        double[] prices = [.. source.Conventional.Where(unit => unit.Owner is null).Select(unit => unit.Price[0] - 0.001), 300];
        IEnumerable<StrategySettings> OffersOf(ConventionalUnit unit) =>
            from share in (double[])[0, 0.25, 0.5, 0.75]
            from price in prices.Append(unit.Price[0])
            select new StrategySettings { Kind = "fixed", Levers = new(Withhold: share * unit.Capacity[0], Markup: price - unit.Price[0]) };

        var tried =
            from first in OffersOf(source.Conventional[0])
            from second in OffersOf(source.Conventional[1])
            select source with { Strategies = new Dictionary<string, StrategySettings> { ["a0"] = first, ["a1"] = second } };
        double most = tried.Max(ProfitOf) - ProfitOf(source);

        Assert.InRange(found.Gain.Mean, 0.995 * most - 0.5, found.GainBound.Value + 1e-3);
        Assert.InRange(most, 0, found.GainBound.Value + 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_real_market_pays_what_the_model_solved_whole_promises(int seed)
    {
        string study = Draw(100 + seed, buses: 2 + seed % 4, firmsUnits: 3);
        var found = await GainOfAsync(study, "acme");

        var prepared = new PreparedStudy(Read(study), Extensions.None);
        var laboratory = new Laboratory(prepared, new DirectRunner(prepared, silos.Grains), ParticipantKinds.Declare, default);
        var game = Game.Of(prepared, 0, StudyPlayers.Of(laboratory, 0));
        var hour = PlainAuction.Of(game.Written, laboratory.Declare, 0, (_, _) => 0);
        var market = new FirmsMarket(game.Case, game.Players[0], hour, demandTop: double.PositiveInfinity);
        using var model = new PriceMakerModel(market, ShiftFactors.Of(hour.Grid), PriceRanges.Widest(market), cutsEachPrice: true);
        var whole =
            new WholeSearch(model.Program, new(model.Profit, Maximize: true), model.Choices) { Tolerance = 0.01, MostWork = 1e12 }.Run();

        Assert.True(whole.IsFinished);
        Assert.Equal(whole.Bound - found.Profit.Mean, found.Gain.Mean, 1 + 0.005 * found.Gain.Mean);
    }

    [Theory]
    [InlineData(1, "market.design=auction")]
    [InlineData(2, "market.payment=pay-as-bid")]
    [InlineData(3, "market.design=co-optimized", "market.reserve_up=20", "conventional.r0.reserve_up=40")]
    [InlineData(4, "conventional.a0.ramp_up=10", "conventional.r0.ramp_down=15", "demand.d0.quantity=[60, 150, 90]")]
    [InlineData(5, "market.mitigation={test: conduct-and-impact, conduct: 10, impact: 10}")]
    public async Task The_best_offers_can_be_pasted_and_beat_one_lever_for_the_firm(int seed, params string[] overrides)
    {
        string study = Draw(200 + seed, buses: 3, firmsUnits: 3);
        var found = await GainOfAsync(study, "acme", overrides);

        var pasted =
            from lever in ((LeversByPeriod)found.Best).Lists
            group Invariant($"{lever.Key.Split('.')[1]}: [{string.Join(", ", lever.Value.Select(value => Invariant($"{value:R}")))}]")
                by lever.Key.Split('.')[0] into unit
            select $"{unit.Key}: {{{string.Join(", ", unit)}}}";
        var runs = await silos.AnalyseAsync<RunPoint>(Read(study,
            [.. overrides, $"sweep={{strategies: [{{}}, {{{string.Join(", ", pasted)}}}]}}"]));
        Assert.Equal(runs.Points[1].Firms["acme"]["profit"].Mean - runs.Points[0].Firms["acme"]["profit"].Mean, found.Gain.Mean, 1e-3);

        foreach (string lever in (string[])["markup: [0, 300]", "withhold: [0, 300]"])
        {
            var plain = await GainOfAsync(study, "acme", [.. overrides, $"game={{acme: {{{lever}}}}}"]);
            Assert.InRange(plain.Gain.Mean, 0, 1.001 * found.Gain.Mean);
        }
    }

    /// <summary>Each is needed for 50 MW, so one sells that at the cap and the other all that it has.</summary>
    [Fact]
    public async Task Free_players_reach_the_equilibrium_of_a_uniform_price_duopoly()
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read("""
            conventional: [{id: a, capacity: 100, price: 0}, {id: b, capacity: 100, price: 0}]
            demand: [{id: load, quantity: [150, 80]}]
            market: {design: auction, price_cap: 100}
            simulation: {scenarios: 2, starts: 1}
            game: {a: free, b: free}
            """))).Points[0];

        Assert.Equal(EquilibriumKind.Pure, point.Kind);
        Assert.Equal(15_000, point.System["consumer_cost"].Mean, 15.0);
        Assert.Equal(15_000, point.Players.Values.Sum(player => player.BySource["price"] + player.BySource["volume"]), 15.0);
    }

    [Theory]
    [InlineData("game={load: free}")]
    [InlineData("game={breeze: free}", "wind=[{id: w, owner: breeze, capacity: 10, forecast: 5}]")]
    public void A_player_without_conventional_units_cannot_be_free(params string[] overrides) =>
        Assert.Contains("free is for conventional units", Assert.Throws<StudyException>(() => Read(Ladder, overrides)).Message);

    /// <summary>A ring with a dear unit at each bus. A third have contracts, and a quarter are paid as bid.</summary>
    internal static string Draw(int seed, int buses, int firmsUnits)
    {
        var random = new Random(seed);
        string Between(double low, double high) => Invariant($"{low + (high - low) * random.NextDouble():F2}");
        string Unit(string id, string more) =>
            $"{{id: {id}, bus: b{random.Next(buses)}, capacity: {Between(40, 120)}, price: {Between(10, 70)}{more}}}";
        string Rows(int count, Func<int, string> row) => string.Join(", ", Enumerable.Range(0, count).Select(row));
        string Line(int bus) => $"{{from: b{bus}, to: b{(bus + 1) % buses}, reactance: {Between(0.1, 0.3)}, capacity: {Between(30, 90)}}}";
        string Peaker(int bus) => $"{{id: p{bus}, bus: b{bus}, capacity: 900, price: {Between(90, 120)}}}";

        return $$"""
            conventional: [{{Rows(firmsUnits, unit => Unit($"a{unit}", ", owner: acme"))}}, {{Rows(3, unit => Unit($"r{unit}", ""))}}, {{Rows(buses, Peaker)}}]
            demand: [{{Rows(buses, bus => $"{{id: d{bus}, bus: b{bus}, quantity: {Between(200.0 / buses, 320.0 / buses)}}}")}}]
            lines: [{{Rows(buses > 2 ? buses : buses - 1, Line)}}]
            contracts: [{{(seed % 3 == 0 ? $"{{seller: a0, price: 40, quantity: {Between(20, 120)}}}" : "")}}]
            market: {design: auction, price_cap: 300, payment: {{(seed % 4 == 1 && seed < 100 ? "pay-as-bid" : "uniform")}}}
            simulation: {scenarios: 2}
            game: {acme: free}
            """;
    }

    /// <summary>From the schedule and prices alone.</summary>
    private static double ProfitOf(MarketCase source)
    {
        var hour = DayAhead.Clear(new(Study.Of("offers", source), Extensions.None), ParticipantKinds.Declare, default).Points[0].Hours[0];
        double PriceAt(string id) =>
            hour.Prices.Energy.GetValueOrDefault(source.Conventional.First(unit => unit.Id == id).Bus, hour.Prices.Energy.Values.First());
        double Margin(ConventionalUnit unit) => source.Market.Payment == PaymentRule.PayAsBid
            ? source.Strategies.GetValueOrDefault(unit.Id)?.Levers.Markup ?? 0
            : PriceAt(unit.Id) - unit.Price[0];

        return source.Conventional.Where(unit => unit.Owner == "acme").Sum(unit => Margin(unit) * hour.Schedule[unit.Id].Energy)
            + source.Contracts.Sum(contract => (contract.Price[0] - PriceAt(contract.Seller)) * contract.Quantity[0]);
    }

    private async Task<PlayerIncentive> GainOfAsync(string yaml, string player, params string[] overrides) =>
        (await silos.AnalyseAsync<IncentivesPoint>(Read(yaml, overrides))).Points[0].Players[player];
}
