using Windfall.Markets;
using Windfall.Markets.Studies;
using Windfall.Markets.Studies.Validation;

namespace Windfall.Inputs.Tests;

/// <summary>Each case is the small study with some overrides, separated by bars.</summary>
public sealed class RuleTests : Scratch
{
    private const string TwoMoreFarms = "wind.x={capacity: 9, forecast: 1}|wind.y={capacity: 9, forecast: 1}|";
    private const string Network = "conventional.g.bus=a|wind.w.bus=a|demand.load.bus=b|lines=[{id: l, from: a, to: b, reactance: 1}]|";

    [Theory]
    [InlineData("conventional.g.capacity=null", "capacity: is missing")]
    [InlineData("conventional.g.must_run=101", "above the capacity of 100")]
    [InlineData("conventional.g.price=2e9", "at most 1,000,000,000")]
    [InlineData("conventional.g={steps: [{quantity: 1, price: 5}, {quantity: 1, price: 4}]}", "steps.2.price: is 4, below the 5")]
    [InlineData("conventional.g={capacity: 5, steps: [{quantity: 1, price: 5}]}", "cannot be given with steps")]
    [InlineData("conventional.g={must_run: 2, steps: [{quantity: 1, price: 5}]}", "above the capacity of 1")]
    [InlineData("wind.w.forecast=null", "forecast: is missing")]
    [InlineData("wind.w.id=g", "duplicate id")]
    [InlineData("demand=[]", "at least one demand")]
    [InlineData("demand.load.slope=1", "needs the price")]
    [InlineData("demand.load={price: 5, slope: 0}", "must be above 0")]
    [InlineData("demand.load.quantity=[]", "empty list")]
    [InlineData("demand.load.quantity=[1, 2, 3]|wind.w.forecast=[1, 2]|wind.w.bias=[1, 2]", "demand.load.quantity: has 3 values")]
    [InlineData("demand.load.quantity=[1, 2]|simulation.hours=3", "share only 2 hours")]
    [InlineData("simulation.start=3", "needs hourly lists")]
    [InlineData("simulation.scenarios=0", "at least 1")]
    [InlineData("simulation.scenarios=1.5", "whole number")]
    [InlineData("simulation.hours=600000", "at most 500,000")]
    [InlineData("market.rho=0.1|market.robustness=1", "not both")]
    [InlineData("market.confidence=1", "below 1")]
    [InlineData("market.band_low=2", "above band_high")]
    [InlineData("market.design=risk-averse-joint|demand.a={price: 5, slope: 1}|demand.b={price: 5, slope: 1}", "at most one demand")]
    [InlineData("settlement.pricing=duel", "the nearest is 'dual'")]
    [InlineData(Network + "lines.l.reactance=0", "must not be zero")]
    [InlineData(Network + "lines.l.to=a", "two different buses")]
    [InlineData(Network + "wind.w.bus=null", "wind.w.bus: is missing")]
    [InlineData(Network + "market.design=uncertain-pays", "market.network: false")]
    [InlineData("uncertainty.outcomes=[{probability: 0.5}, {probability: 0.4}]", "sum to 0.9")]
    [InlineData("uncertainty.outcomes=[{probability: 1, values: {w: 51}}]", "above the capacity of 50")]
    [InlineData("uncertainty.outcomes=[{probability: 1, values: {g: 5}}]", "no wind farm or demand")]
    [InlineData("uncertainty.distribution=outcomes", "lists none")]
    [InlineData("uncertainty.distribution=beta|wind.w.error_sd=25", "below 24.49")]
    [InlineData("uncertainty.distribution=replay|wind.w.error_sd=null", "needs the actual")]
    [InlineData("uncertainty.distribution=history|wind.w.actual=[1, 2]", "whole days")]
    [InlineData(TwoMoreFarms + "uncertainty.correlation=-0.6", "below -0.5")]
    [InlineData(TwoMoreFarms + "uncertainty.correlation=[[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]", "not positive semi-definite")]
    [InlineData(TwoMoreFarms + "uncertainty.correlation=[[1, 0.5, 0], [0.4, 1, 0], [0, 0, 1]]", "symmetric")]
    [InlineData(TwoMoreFarms + "uncertainty.correlation=[[1, 0], [0, 1]]", "3 rows of 3")]
    [InlineData("strategies.lod=truthful", "did you mean 'load'")]
    [InlineData("strategies.w=anticipat", "did you mean 'anticipate'")]
    [InlineData("strategies.load=anticipate", "wind farms and conventional units only")]
    [InlineData("strategies.g=learn", "under game")]
    [InlineData("strategies.g={kind: truthful, markup: 1}", "would be ignored")]
    [InlineData("strategies.g={kind: fixed, withhold: -1}", "cannot offer more")]
    [InlineData("game.g={shrink_down: [0, 1]}", "wind farms only")]
    [InlineData("game.load={reserve_markup: [0, 1]}", "producers only")]
    [InlineData("game.g={markup: [2, 1]}", "low is above high")]
    [InlineData("game.g={markup: 5}", "[low, high]")]
    [InlineData("conventional.g.min_output=120", "min_output: is 120, above the capacity")]
    [InlineData("conventional.g.min_output=40|conventional.g.start_output=30", "below the min_output of 40")]
    [InlineData("conventional.g.initial_hours=-2|conventional.g.initial_output=5", "says that the unit is off")]
    [InlineData("conventional.g.start_cost=[{after: 3, cost: 1}, {after: 2, cost: 5}]", "more than that of the entry before")]
    [InlineData("conventional.g.ramp_up=5|market.design=uncertain-pays", "ramp_up: links periods")]
    [InlineData("market.pricing=convex-hull|market.design=robust", "auction and co-optimized")]
    [InlineData("storage=[{id: s, power: 1, energy: 2, charge_efficiency: 1.1}]", "charge_efficiency: must be at most 1")]
    [InlineData("storage=[{id: s, power: 1, energy: 2, reserve_up: 1}]", "activation_up_price: is missing")]
    [InlineData("blocks=[{id: a, price: 1, quantity: 1, parent: b}, {id: b, price: 1, quantity: 1, parent: a}]", "cycle of parents: a → b → a")]
    [InlineData("blocks=[{id: a, price: 1, quantity: 1, parent: z}]", "no block has the id 'z'")]
    [InlineData("conventional.g.owner=w", "an owner needs a name of its own")]
    [InlineData("demand.load.owner=acme|game.acme={markup: [0, 1]}", "this one has none")]
    [InlineData("conventional.g.owner=acme|strategies.acme=learn", "an owner is truthful or fixed")]
    [InlineData("strategies.g={start_markup: 5}", "committed units only")]
    [InlineData("contracts=[{seller: g, buyer: lode, price: 1, quantity: 1}]", "nearest is 'load'")]
    [InlineData("contracts=[{seller: g, price: 1, quantity: all}]", "or the word output")]
    [InlineData("simulation.period=7", "divisor of 60")]
    public void A_broken_rule_gives_one_problem_with_its_cause(string overrides, string cause) => AssertMentions(Problem(overrides.Split('|')), cause);

    [Theory]
    [InlineData(TwoMoreFarms + "uncertainty.correlation=-0.5")]
    [InlineData(TwoMoreFarms + "uncertainty.correlation=[[1, 1, 1], [1, 1, 1], [1, 1, 1]]")]
    [InlineData(Network + "lines.l.reactance=-0.1")]
    [InlineData(Network + "market.design=uncertain-pays|market.network=false|wind.w.bus=null")]
    [InlineData("uncertainty.distribution=beta|wind.w.forecast=0")]
    [InlineData("uncertainty.distribution=replay|wind.w.actual=[-1, 60]")]
    [InlineData("conventional.g={must_run: 0.8, steps: [{quantity: 0.7, price: 5}, {quantity: 0.1, price: 5}]}")]
    [InlineData("strategies.w=learn")]
    [InlineData("strategies.g={markup: 1}|sweep={strategies.g.kind: [truthful, fixed]}")]
    public void What_lies_on_the_edge_of_a_rule_passes(string overrides) => Assert.Empty(StudyValidator.Check(Load(Small, overrides.Split('|')), Extensions.None));

    [Fact]
    public void A_study_built_in_code_is_blamed_by_dotted_path()
    {
        var market = Case();
        var broken = market with { Wind = [market.Wind[0] with { Forecast = Hourly.Series(1, double.NaN), Price = double.PositiveInfinity }] };

        Assert.Equal(
            ["wind.w.price: must be a finite number", "wind.w.forecast: has no value (hour 2)"],
            StudyValidator.Check(Study.Of("broken", broken), Extensions.None).Select(problem => problem.ToString()));
        Assert.Contains("null", Assert.Single(StudyValidator.Check(Study.Of("holed", market with { Demand = [null] }), Extensions.None)).Cause);
    }
}
