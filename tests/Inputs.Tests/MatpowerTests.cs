using Windfall.Inputs.Importers;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using Windfall.Markets.Strategies;

namespace Windfall.Inputs.Tests;

public sealed class MatpowerTests : Scratch
{
    /// <summary>A cheap unit reaches the load over two parallel branches, of which the first is limited.</summary>
    internal const string TwoBuses = """
        function mpc = two
        %{
        mpc.bus = [ 9 ];
        %}
        mpc.version = '2'; mpc.baseMVA = 100;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 135/sqrt(3) 1 1.1 0.9; % it's the slack
            2, 1, 90, 0, 10, 0, 1, 1, 0, 230, ...
                1, 1.1, 0.9
        ];
        mpc.gen = [
            1 0 0 Inf -Inf 1 100 1 200 0;
            2 0 0 Inf -Inf 1 100 1 200 0;
            2 0 0 Inf -Inf 1 100 0 200 0;
        ];
        mpc.branch = [1 2 0 0.1 0 30 0 0 0 0 1; 1 2 0.1 0.1 0 0 0 0 0.5 0 1; 1 2 0 0.1 0 0 0 0 0 0 0];
        mpc.gencost = [
            2 0 0 2 10 0 0 0 0 0;
            2 0 0 2 50 7 0 0 0 0;
            2 0 0 2 1 0 0 0 0 0;
        ];
        """;

    [Fact]
    public void Flows_split_by_the_chosen_susceptance()
    {
        // The second branch has twice the first's susceptance with its tap, and half of it as x / (r² + x²).
        Assert.Equal(90 * 10 + 10 * 50, Clear(TwoBuses).EnergyCost, 6);
        Assert.Equal(45 * 10 + 55 * 50, Clear(TwoBuses, Susceptance.Series).EnergyCost, 6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_phase_shift_moves_flow_as_in_the_dc_model(int degrees)
    {
        // At its limit the first branch has 30 = 1000 (angle − shift), and the second carries 2000 × angle.
        double second = 2000 * (0.03 + double.DegreesToRadians(degrees));
        var hour = Clear(TwoBuses.Replace("30 0 0 0 0 1", $"30 0 0 0 {degrees} 1").Replace("2, 1, 90,", "2, 1, 190,"));

        Assert.Equal(30, hour.Flows["l1"], 6);
        Assert.Equal(second, hour.Flows["l2"], 6);
    }

    [Fact]
    public void Negative_loads_inject_and_negative_minimums_consume_at_their_marginal_cost()
    {
        var hour = Clear(TwoBuses.Replace("1 3 0 0", "1 3 -25 0").Replace("2, 1, 90,", "2, 1, 20,").Replace("1 100 1 200 0;\n    2 0 0 Inf -Inf 1 100 0", "1 100 1 200 -40;\n    2 0 0 Inf -Inf 1 100 0"));
        Assert.Equal((25, 40, 45), (Math.Round(hour.Schedule["d1"].Energy, 6), Math.Round(hour.Schedule["g2_load1"].Energy, 6), Math.Round(hour.Schedule["g1"].Energy, 6)));
    }

    [Fact]
    public void Output_below_zero_is_reconciled_with_the_objective()
    {
        // The second unit consumes 40 MW at its cost of 50, and has a constant cost of 7; the first makes 70 MW at 10.
        string text = TwoBuses.Replace("2, 1, 90,", "2, 1, 20,").Replace("1 100 1 200 0;\n    2 0 0 Inf -Inf 1 100 0", "1 100 1 200 -40;\n    2 0 0 Inf -Inf 1 100 0");
        var imported = MatpowerImporter.Import(Write("two.m", text));
        AssertMentions(imported.Objective.Describe(Load(imported)), "subtract 1993 ", "objective of -1293");
    }

    [Fact]
    public void Curved_costs_become_steps_that_are_exact_at_their_ends()
    {
        string text = TwoBuses.Replace("2 0 0 2 10 0 0 0 0 0", "2 0 0 3 0.5 10 3 0 0 0").Replace("2 0 0 2 50 7 0 0 0 0", "1 0 0 3 50 600 100 1100 200 3100")
            .Replace("1 0 0 Inf -Inf 1 100 1 200 0", "1 0 0 Inf -Inf 1 100 1 200 100").Replace("2, 1, 90,", "2, 1, 190,");
        var imported = MatpowerImporter.Import(Write("two.m", text), steps: 2);
        var units = Load(imported).Points[0].Case.Conventional;

        Assert.Equal([(100.0, 60.0), (50, 135), (50, 185)], units[0].Steps.Select(step => (step.Quantity[0], step.Price[0])));
        Assert.Equal([(100.0, 10.0), (100, 20)], units[1].Steps.Select(step => (step.Quantity[0], step.Price[0])));
        Assert.Equal(100, units[0].MustRun[0]);
        AssertMentions(string.Join('\n', imported.LeftOut), "add 103 an hour", "out of service (1): g3", "out of service (1): l3");
    }

    [Fact]
    public void Names_stay_text_in_the_written_files()
    {
        var imported = MatpowerImporter.Import(Write("a #b, [c].m", TwoBuses + "\nmpc.gen_name = {'=1+1'; 'b'; 'c'};"));
        var study = Load(imported);

        Assert.Equal(("a #b, [c]", "g1"), (study.Name, study.Points[0].Case.Conventional[0].Id));
    }

    [Theory]
    [InlineData("2, 1, 90,", "2, 1, ninety,", "two.m:8:", "not a number")]
    [InlineData("2, 1, 90,", "1, 1, 90,", "two.m:8:", "comes twice")]
    [InlineData("1 0 0 Inf", "7 0 0 Inf", "two.m:12:", "bus 7")]
    [InlineData("1 100 0 200 0;", "1 100 0 200;", "two.m:14:", "9 columns")]
    [InlineData("1 100 0 200 0;", "1 100 1 200 300;", "two.m:14:", "above Pmax")]
    [InlineData("200 0;\n];", "200 0;", "two.m:11:", "never closed")]
    [InlineData("mpc.gencost = [", "mpc.bus(:, 3) = mpc.bus(:, 3) / 1e3;\nmpc.gencost = [", "two.m:17:", "savecase")]
    [InlineData("mpc.gencost = [", "mpc = scale_load(2, mpc);\nmpc.gencost = [", "two.m:17:", "savecase")]
    [InlineData("mpc.gencost = [", "[mpc.bus, mpc.gen] = scale_load(2, mpc.bus, mpc.gen);\nmpc.gencost = [", "two.m:17:", "savecase")]
    [InlineData("mpc.gencost = [", "x = 2; [mpc, y] = change(x, mpc);\nmpc.gencost = [", "two.m:17:", "savecase")]
    [InlineData("mpc.gencost = [", "convert_loads;\nmpc.gencost = [", "two.m:17:", "savecase")]
    [InlineData("mpc.gen = [", "mpc.units = [", "two.m:1:", "no mpc.gen")]
    public void A_broken_case_is_refused_at_its_line(string good, string bad, string place, string cause) =>
        AssertMentions(Assert.Single(Problems(() => MatpowerImporter.Import(Write("two.m", TwoBuses.Replace(good, bad))))), place, cause);

    private ClearedHour Clear(string text, Susceptance susceptance = Susceptance.Matpower) =>
        DayAhead.Clear(new(Load(MatpowerImporter.Import(Write("two.m", text), susceptance)), Extensions.None), Declarations.Truthful, default).Points[0].Hours[0];
}
