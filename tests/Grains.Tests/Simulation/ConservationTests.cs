using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

public class ConservationTests(TestSilos silos) : IClassFixture<TestSilos>
{
    public static TheoryData<string, SettlementRule> DesignsAndRules
    {
        get
        {
            TheoryData<string, SettlementRule> cases = [];
            foreach (var design in Extensions.None.Designs)
            {
                cases.Add(design.Name, SettlementRule.Linear);
                cases.Add(design.Name, SettlementRule.Activation);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(DesignsAndRules))]
    public async Task Energy_and_cash_add_up_in_every_scenario_hour(string design, SettlementRule rule)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var source = RandomStudies.Create(seed, design, rule);
            source = source with { Demand = [.. source.Demand.Select(load => load with { ErrorSd = 3 })] };
            source = seed < 2 ? source : source.Anticipating() with { Simulation = source.Simulation with { Scenarios = 3 } };
            var rows = await silos.DetailAsync(Study.Of("random", source), DetailLevel.Hours);
            Assert.Equal(2 * source.Simulation.Scenarios, rows["welfare"].Length);
            for (int row = 0; row < rows["welfare"].Length; row++)
            {
                double Sum(string metric, string kinds = "gwd") => rows.Where(column => column.Key.EndsWith($".{metric}", StringComparison.Ordinal) && kinds.Contains(column.Key[0])).Sum(column => column.Value[row]);
                double balance = rows["operator_balance"][row];
                Assert.Equal(Sum("energy", "d"), Sum("energy", "gw"), 1e-5);
                Assert.Equal(rows["imbalance"][row], Sum("imbalance"), 1e-6);
                Assert.Equal(rows["welfare"][row], Sum("profit") + balance, 1e-6);
                Assert.Equal(rows["consumer_cost"][row], -Sum("payment", "d") - balance + source.Market.ValueOfLostLoad * rows["load_shed"][row], 1e-6);

                // Cash leaves the model for trade outside, or for dumping, which no more than the surplus can need on one node.
                double left = -(Sum("payment") + balance), mostDumped = source.Lines.Count > 0 ? double.PositiveInfinity : Math.Max(rows["imbalance"][row], 0);
                var (least, most) = rule == SettlementRule.Linear ? (rows["balancing_cost"][row], rows["balancing_cost"][row]) : (0, source.Market.SurplusCost * mostDumped);
                Assert.InRange(left, least - 1e-6, most + 1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(DesignsAndRules))]
    public async Task Welfare_is_a_sum_of_quantities_at_true_costs_and_values(string design, SettlementRule rule)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var source = RandomStudies.Rough(seed, design, rule);
            var study = Study.Of("random", source);
            var hours = DayAhead.Clear(new(study, Extensions.None), ParticipantKinds.Declare, default).Points[0].Hours;
            var rows = await silos.DetailAsync(study, DetailLevel.Hours);
            foreach (var (row, welfare) in rows["welfare"].Index())
            {
                int hour = (int)rows["hour"][row];
                var cleared = hours[hour];
                var model = new WelfareFromQuantities(source, hour, [.. hours.Select(each => each.Schedule)], farm => cleared.Schedule[farm.Id].Energy + rows[$"{farm.Id}.imbalance"][row]);
                Assert.Equal(model.Under(rule), welfare, 1e-3);
            }
        }
    }

    [Theory]
    [MemberData(nameof(DesignsAndRules))]
    public async Task Payment_rules_leave_welfare_as_it_was(string design, SettlementRule rule)
    {
        var source = RandomStudies.Rough(2, design, rule);
        var other = source with
        {
            Market = source.Market with { Payment = PaymentRule.PayAsBid },
            Contracts = [new() { Seller = "w0", Kind = ContractKind.Floor, Price = 40 }, new() { Seller = "g1", Buyer = "d1", Price = 35, Quantity = 50 }],
            Settlement = source.Settlement with { MakeWhole = !source.Settlement.MakeWhole, Pricing = 1 - source.Settlement.Pricing },
        };
        var points = (await silos.AnalyseAsync<RunPoint>(new() { Name = "pair", Points = [new() { Case = source }, new() { Case = other }] })).Points;

        Assert.Equal(0, points[1].VersusFirst.System["welfare"].Mean, 1e-6);
        Assert.All(points[0].Ledger, cash => Assert.Equal(points[0].Participants[cash.Key]["payment"].Mean, cash.Value.Values.Sum(), 1e-6));
    }

    [Theory]
    [MemberData(nameof(DesignsAndRules))]
    public async Task Without_uncertainty_nothing_beats_the_truthful_auction(string design, SettlementRule rule)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var rough = RandomStudies.Rough(seed, design, rule);
            var source = rough with
            {
                Wind = [.. rough.Wind.Select(farm => farm with { ErrorSd = 0, RangeDown = 5, Bias = 0 })],
                Demand = [.. rough.Demand.Select(load => load with { Bias = 0 })],
            };
            var auction = source with { Market = source.Market with { Design = "auction" }, Strategies = new Dictionary<string, StrategySettings>() };
            var points = (await silos.AnalyseAsync<RunPoint>(new() { Name = "pair", Points = [new() { Case = auction }, new() { Case = source }] })).Points;

            Assert.Equal(0, points[0].System["imbalance_volume"].Mean, 1e-6);
            Assert.InRange(points[1].VersusFirst.System["welfare"].Mean, double.NegativeInfinity, 1e-5);
        }
    }

    [Fact]
    public async Task At_one_price_on_one_node_the_operators_neither_gain_nor_lose_on_energy()
    {
        var source = RandomStudies.Create(0, "co-optimized", SettlementRule.Activation).Anticipating() with { Settlement = new() { Rule = SettlementRule.Activation } };
        var ledger = (await silos.AnalyseAsync<RunPoint>(Study.Of("random", source))).Points[0].Ledger.Values;
        Assert.Equal(0, ledger.Sum(cash => cash["energy"]), 1e-6);
        Assert.Equal(0, ledger.Sum(cash => cash["imbalance"] + cash["activation"]), 1e-6);
        Assert.NotEqual(0, ledger.Sum(cash => cash["activation"]), 1.0);
    }
}
