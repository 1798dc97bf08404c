using Windfall.Inputs.Keys;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>A bad value must not make its neighbours look wrong.</summary>
public sealed class OneErrorTests : Scratch
{
    private const string Rich = """
        fuels: [{id: gas, price: 20, emissions: 0.2}]
        conventional:
          - {id: g, bus: a, owner: firm, capacity: 100, must_run: 20, min_output: 30, start_output: 40, initial_output: 50, fuel: gas, heat_rate: 2}
          - {id: h, bus: a, steps: [{quantity: 10, price: 5}, {quantity: 10, price: 7}], must_run: 15}
        wind: [{id: w, bus: b, capacity: 50, forecast: 30, must_run: 2}]
        demand: [{id: load, bus: b, price: 90, slope: 1}]
        storage: [{id: s, bus: a, power: 5, energy: 20, initial_level: 10, final_level: 10, reserve_up: 2, activation_up_price: 9}]
        blocks: [{id: k, bus: a, price: 9, quantity: 5}]
        lines: [{id: tie, from: a, to: b, reactance: 1, capacity: 90}]
        links: [{id: cable, from: a, to: b, capacity: 10}]
        buses: [{id: a, zone: n, x: 1, y: 1}, {id: b, zone: s, x: 2, y: 2}]
        borders: [{from: n, to: s, capacity: 5}]
        contracts: [{seller: firm, price: 5, quantity: 3}]
        market: {design: auction}
        """;

    private static readonly (string Table, string Row)[] Rows =
    [
        ("fuels", "gas"), ("conventional", "g"), ("wind", "w"), ("demand", "load"), ("storage", "s"), ("blocks", "k"), ("lines", "tie"),
        ("links", "cable"), ("buses", "a"), ("borders", "1"), ("contracts", "1"),
    ];

    [Theory]
    [InlineData("many")]
    [InlineData("-5")]
    [InlineData("1e30")]
    public void A_bad_number_gives_one_error_at_most(string value)
    {
        var paths = Rows.SelectMany(row => StudyKeys.Tables[row.Table].Where(key => !key.Shape.IsText).Select(key => $"{row.Table}.{row.Row}.{key.Name}"));

        AssertOneErrorEach(paths.Concat(["conventional.h.steps.1.price", "conventional.h.steps.2.price", "conventional.h.steps.2.quantity"]), value);
    }

    [Theory]
    [InlineData("''")]
    [InlineData("[1]")]
    public void A_bad_name_gives_one_error(string value) => AssertOneErrorEach(
        Rows.SelectMany(row => StudyKeys.Tables[row.Table].Where(key => key.Shape.IsText).Select(key => $"{row.Table}.{row.Row}.{key.Name}")), value);

    [Fact]
    public void A_contract_cannot_have_a_negative_quantity() =>
        AssertMentions(Assert.Single(Problems(() => Load(Rich, "contracts.1.quantity=-3"))), "quantity", "-3");

    private void AssertOneErrorEach(IEnumerable<string> paths, string value)
    {
        string file = Write("study.yaml", Rich);
        StudyFile.Load(file);
        var refusals = paths.Select(path => Record.Exception(() => StudyFile.Load(file, [$"{path}={value}"]))).OfType<Exception>().ToList();

        Assert.NotEmpty(refusals);
        string[] several = [.. refusals.Where(refusal => Assert.IsType<StudyException>(refusal).Problems.Count > 1).Select(refusal => refusal.Message)];
        Assert.True(several.Length == 0, string.Join("\n\n", several));
    }
}
