using System.Text.Json;
using Windfall.Client.Presentation;
using Windfall.Markets.Results;

namespace Windfall.Client.Tests.Presentation;

public class SweepTests
{
    [Fact]
    public void The_number_with_most_values_is_the_axis_and_the_other_keys_make_lines()
    {
        SweepLayout sweep = Of(
            """{"market.rho": 0.2, "settlement.pricing": "dual"}""",
            """{"market.rho": 0.1, "settlement.pricing": "dual"}""",
            """{"market.rho": 0.2, "settlement.pricing": "single"}""");

        Assert.Equal("rho", sweep.Axis.Name);
        Assert.Equal(["pricing dual", "pricing single"], sweep.Lines.Select(line => line.Label));
        Assert.Equal([1, 0], sweep.Lines[0].Points);
        Assert.Equal("rho 0.2 (pricing single)", sweep.Label(2));
    }

    [Fact]
    public void Whole_sections_get_short_labels()
    {
        SweepLayout sweep = Of(
            """{"strategies": {}}""",
            """{"strategies": {"a": {"kind": "anticipate", "foresight": 1}}}""",
            """{"strategies": {"a": {"kind": "learn"}, "b": {"kind": "learn"}, "c": {"kind": "learn"}, "d": {"kind": "learn"}}}""");

        Assert.Null(sweep.Axis);
        Assert.Equal(["truthful bids", "a anticipating, foresight 1", "4 × learning"], sweep.Keys[0].Labels);
    }

    [Fact]
    public void Labels_leave_out_what_all_values_share_and_count_long_tables()
    {
        const string Row = """{"seller": "north-sea-farm", "quantity": "output", "price": 30, "kind": "premium"}""";
        SweepLayout sweep = Of("""{"contracts": []}""", $$"""{"contracts": [{{Row}}]}""", $$"""{"contracts": [{{Row.Replace("premium", "floor")}}]}""", $$"""{"contracts": [{{Row}}, {{Row}}]}""");
        Assert.Equal(["no contracts", "contracts premium", "contracts floor", "2 contracts"], Enumerable.Range(0, 4).Select(sweep.Label));
    }

    [Fact]
    public void A_rule_with_one_key_more_is_named_in_full()
    {
        SweepLayout sweep = Of("""{"mitigation": {"test": "pivotal"}}""", """{"mitigation": {"test": "pivotal", "must_offer": true}}""");
        Assert.Equal(["pivotal", "pivotal, must_offer"], sweep.Keys[0].Labels);
    }

    [Fact]
    public void Values_that_differ_never_share_a_label()
    {
        string padding = new('x', 50);
        SweepLayout sweep = Of($$"""{"wind": "{{padding}}a{{padding}}"}""", $$"""{"wind": "{{padding}}b{{padding}}"}""");
        Assert.NotEqual(sweep.Label(0), sweep.Label(1));
    }

    [Fact]
    public void Points_without_values_are_numbered() => Assert.Equal("point 1", Of("{}", "{}").Label(1));

    private static SweepLayout Of(params string[] sets) =>
        new([.. sets.Select(set => new ClearPoint { Set = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(set), Design = "auction", Hours = [] })]);
}
