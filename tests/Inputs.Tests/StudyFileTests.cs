using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Windfall.Inputs.Keys;
using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Strategies;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

public sealed class StudyFileTests : Scratch
{
    private static readonly string Sample = Path.Combine(AppContext.BaseDirectory, "Samples", "format-1", "study.yaml");

    [Fact]
    public void A_study_of_format_1_still_opens()
    {
        var study = StudyFile.Load(Sample);
        var market = study.Points[1].Case;

        Assert.Equal(("format one", 2), (study.Name, study.Points.Count));
        Assert.Equal([(60.0, 10.0), (40, 25.5)], market.Conventional[0].Steps.Select(step => (step.Quantity[0], step.Price[0])));
        Assert.Equal([15, 35], market.Wind[0].Forecast.Values.ToArray());
        Assert.Equal(0.5, market.Uncertainty.CorrelationMatrix[0][1]);
        Assert.Equal((0.5, ImbalancePricing.DualPrice, 1), (market.Market.Robustness.Value, market.Settlement.Pricing, market.Simulation.FirstHour));
        Assert.Equal(new Levers(Markup: 2), market.Strategies["coal"].Levers);
        Assert.Equal([new LeverRange(Lever.ShrinkDown, -5, 5)], market.Game["north"]);
        Assert.Equal(new ReserveProduct?(ReserveProduct.ReserveDown), market.Market.ReserveBids.Single().Product);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_locale_changes_nothing(string culture)
    {
        byte[] expected = WindfallJson.WriteStudy(StudyFile.Load(Sample));
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Assert.Equal(expected, WindfallJson.WriteStudy(StudyFile.Load(Sample)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Every_number_key_of_the_settings_sets_the_property_of_its_name()
    {
        var schema = JsonNode.Parse(StudySchema.Json)["properties"];
        foreach (string section in new[] { "market", "settlement", "uncertainty" })
        {
            foreach (var (key, _) in schema[section]["properties"].AsObject().Where(key => (string)key.Value["type"] == "number"))
            {
                var written = JsonNode.Parse(WindfallJson.WriteStudy(Load(Small, $"{section}.{key}=0.9375")));
                Assert.Equal(0.9375, (double)written["points"][0]["case"][section][key]);
            }
        }
    }

    [Fact]
    public void Every_figure_of_a_participant_sets_the_property_of_its_name()
    {
        foreach (var (table, id) in new[] { ("conventional", "g"), ("wind", "w"), ("demand", "load") })
        {
            foreach (var key in StudyKeys.Tables[table].Where(key => !key.Shape.IsText && key.Name is not ("steps" or "start_cost" or "heat_rate" or "efficiency")))
            {
                double figure = key.Name == "trip_rate" ? 0.415 : 41.5;
                var study = Load(Small, "demand.load.price=900", FormattableString.Invariant($"{table}.{id}.{key.Name}={figure}"));
                var written = JsonNode.Parse(WindfallJson.WriteStudy(study));
                Assert.Equal(figure, (double)written["points"][0]["case"][table][0][key.Name]);
            }
        }
    }

    [Fact]
    public void The_manual_names_every_key_of_the_schema()
    {
        static IEnumerable<string> Keys(JsonNode node) => node switch
        {
            JsonObject map => map.SelectMany(entry => Keys(entry.Value).Concat(entry.Key == "properties" ? entry.Value.AsObject().Select(key => key.Key) : [])),
            JsonArray list => list.SelectMany(Keys),
            _ => [],
        };

        string manual = string.Concat(Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Manual")).Select(File.ReadAllText));
        Assert.All(Keys(JsonNode.Parse(StudySchema.Json)).Except(["$schema"]), key => Assert.Matches($@"`{key}`|\b{key}:", manual));
    }

    [Theory]
    [InlineData("007")]
    [InlineData("1.10")]
    [InlineData("1e3")]
    [InlineData("NO")]
    [InlineData("2025-03-01")]
    public void Ids_and_buses_stay_as_written(string name)
    {
        var unit = Case($"conventional=[{{id: {name}, bus: {name}, capacity: 1}}]").Conventional[0];
        Assert.Equal((name, name), (unit.Id, unit.Bus));
    }

    [Fact]
    public void Merged_keys_yield_to_a_rows_own_and_an_override_changes_one_use_of_an_anchor()
    {
        string yaml = Small.Replace("  - {id: g, capacity: 100, price: 20}", "  - &g {id: g, capacity: 100, price: 20}\n  - {price: 30, <<: *g, id: h}");
        var units = Load(yaml, "conventional.g.capacity=5").Points[0].Case.Conventional;
        Assert.Equal([("g", 5.0, 20.0), ("h", 100, 30)], units.Select(unit => (unit.Id, unit.Capacity[0], unit.Price[0])));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16", false)]
    [InlineData("latin1", false)]
    public void A_study_reads_in_any_common_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        string path = Write("study.yaml", [.. marked ? encoding.Preamble : [], .. encoding.GetBytes($"name: Étude\r\n{Small}")]);
        Assert.Equal("Étude", StudyFile.Load(path).Name);
    }

    [Fact]
    public void Json_is_a_study_too()
    {
        var study = StudyFile.Load(Write("plain.json", "{\n\t\"conventional\":[{\"id\":\"g\",\"capacity\":1e2}],\n\t\"demand\":[{\"id\":1,\"quantity\":[5,6]}],\"market\":{\"design\":\"auction\"}\n}"));
        Assert.Equal(("plain", 100, 6), (study.Name, study.Points[0].Case.Conventional[0].Capacity[0], study.Points[0].Case.Demand[0].Quantity[1]));
    }

    [Fact]
    public void All_problems_come_at_once_in_the_order_of_their_lines()
    {
        string[] problems = Problems(() => Load("""
            conventional:
              - {id: a, capacity: -5}
              - {id: a, capcity: 10}
              - id: b
                capacity: .nan
            wind:
              - {id: w, capacity: 10, forecast: [5, 20]}
            demand:
              - {id: load, quantity: 80, quantity: 90}
            market:
              design: auktion
            """));

        Assert.Collection(
            problems,
            problem => AssertMentions(problem, "study.yaml:2:", "conventional.a.capacity", "negative"),
            problem => AssertMentions(problem, "study.yaml:3:", "'capcity'", "did you mean 'capacity'"),
            problem => AssertMentions(problem, "study.yaml:3:", "duplicate id 'a'"),
            problem => AssertMentions(problem, "study.yaml:5:", "finite number"),
            problem => AssertMentions(problem, "study.yaml:7:", "above the capacity of 10", "hour 2"),
            problem => AssertMentions(problem, "study.yaml:9:", "duplicate key 'quantity'"),
            problem => AssertMentions(problem, "study.yaml:11:", "did you mean 'auction'"));
    }

    [Theory]
    [InlineData("", "study.yaml:1: the file is empty")]
    [InlineData("# only a comment\n", "study.yaml:1: the file is empty")]
    [InlineData("id,capacity\ng,5", "study.yaml:1: this is not a study")]
    [InlineData("name: a\nwind: [\n", "not valid YAML")]
    [InlineData("name: a\nmarket:\n\tdesign: auction", "study.yaml:3: this is not valid YAML: this line has a tab")]
    [InlineData("name: a\n---\nname: b", "study.yaml:2: a second YAML document")]
    [InlineData("name: &a [*a]", "study.yaml:1: the alias *a")]
    [InlineData("format: 2\nstorage: []", "study.yaml:1: this study has format 2")]
    public void A_file_that_is_no_study_gets_one_clear_message(string yaml, string expected) => AssertMentions(Assert.Single(Problems(() => Load(yaml))), expected);

    [Fact]
    public void A_missing_file_is_named() => AssertMentions(Problems(() => StudyFile.Load(Path.Combine(Folder, "absent.yaml")))[0], "absent.yaml", "not found");

    [Fact]
    public void A_sweep_with_too_many_rows_or_periods_in_all_is_refused()
    {
        string units = string.Join(", ", Enumerable.Range(0, 1000).Select(unit => $"{{id: g{unit}, capacity: 1}}"));
        string sweep = $"sweep={{market.surplus_cost: [{string.Join(", ", Enumerable.Range(1, 1000))}]}}";

        AssertMentions(Problems(() => Load(Small, $"conventional=[{units}]", sweep))[0], "1,000,000", "sweep fewer");
        AssertMentions(Problems(() => Load(Small, "simulation.hours=8760", sweep))[0], "3,000,000", "sweep fewer");
    }

    [Fact]
    public void Files_beyond_the_limits_are_refused()
    {
        string aliases = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + string.Concat(Enumerable.Range(1, 12).Select(level => $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 9))}]\n"));
        string nestedByAliases = "a0: &a0 [1]\n" + string.Concat(Enumerable.Range(1, 50).Select(level => $"a{level}: &a{level} [*a{level - 1}]\n"));
        string values = $"[{string.Join(", ", Enumerable.Range(1, 200))}]";

        AssertMentions(Problems(() => Load(aliases))[0], "alias", "limit");
        AssertMentions(Problems(() => Load(nestedByAliases))[0], "nesting");
        AssertMentions(Problems(() => Load("a: " + new string('[', 100_000)))[0], "study.yaml:1:");
        AssertMentions(Problems(() => Load(Small + new string(' ', InputLimits.StudyBytes)))[0], "16 MB");
        AssertMentions(Problem($"sweep={{market.rho: {values}, simulation.seed: {values}}}"), "40,000 points");
    }

    [Fact]
    public void A_flood_of_problems_stops_early()
    {
        string[] problems = Problems(() => Load(Small + string.Concat(Enumerable.Range(0, 5000).Select(key => $"key{key}: 1\n"))));
        Assert.Equal(InputLimits.ReportedProblems + 1, problems.Length);
        AssertMentions(problems[^1], "there may be more");
    }

    [Fact]
    public void An_added_strategy_takes_keys_of_its_own()
    {
        var extensions = Extensions.None.WithStrategy("timid", _ => new Idle());
        var strategy = StudyFile.Load(Write("study.yaml", Small), ["strategies.w={kind: timid, fear: 3, foresight: 0.5}"], extensions).Points[0].Case.Strategies["w"];

        Assert.Equal((3, 0.5), (strategy.Parameters["fear"], strategy.Foresight));
        AssertMentions(Problem("strategies.w={kind: anticipate, fear: 3}"), "unknown key 'fear'");
    }

    private sealed class Idle : IStrategy
    {
        public Levers Bid(in BiddingContext context) => default;
    }
}
