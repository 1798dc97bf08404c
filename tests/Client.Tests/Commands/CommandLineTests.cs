using System.Text.Json;
using Windfall.Client.Tests.Support;

namespace Windfall.Client.Tests.Commands;

public sealed class CommandLineTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("clear", "windfall clear --help")]
    [InlineData("clear missing.yaml", "missing.yaml")]
    [InlineData("clear a.yaml --set", "--set")]
    [InlineData("report nowhere", "summary.json")]
    [InlineData("init nonesuch", "rts24-day")]
    public void Bad_arguments_exit_with_2_and_say_why_on_standard_error(string line, string mention)
    {
        Outcome outcome = _workspace.Windfall(line.Split(' '));
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(mention, outcome.Errors);
    }

    [Fact]
    public void A_mistyped_option_does_not_echo_a_password()
    {
        Outcome outcome = _workspace.Windfall("clear", "a.yaml", "--clustr", "host,password=hunter2", "redis://:hunter2@host");
        Assert.Contains("--clustr", outcome.Errors);
        Assert.DoesNotContain("hunter2", outcome.Errors);
    }

    [Fact]
    public void A_market_that_cannot_be_cleared_exits_with_3()
    {
        Outcome outcome = _workspace.Windfall("clear", Workspace.Study("sweep"), "--set", "market.reserve_up=5000", "--json");
        Assert.Equal((3, ""), (outcome.ExitCode, outcome.Output));
    }

    [Fact]
    public void Help_shows_examples() => Assert.Contains("Examples: windfall clear study.yaml", _workspace.Windfall("clear", "--help").Succeeded().Prose);

    [Fact]
    public void Json_is_the_only_output()
    {
        using JsonDocument result = JsonDocument.Parse(_workspace.Windfall("clear", Workspace.Study("pivotal"), "--set", "demand.load.quantity=250", "--json").Succeeded().Output);
        Assert.Equal(50, result.RootElement.GetProperty("points")[0].GetProperty("hours")[0].GetProperty("prices").GetProperty("energy").GetProperty("system").GetDouble());
    }

    [Fact]
    public void The_locale_changes_neither_numbers_nor_encoding()
    {
        _workspace.Environment["LC_ALL"] = "de_DE.ISO-8859-1";
        string prose = _workspace.Windfall("clear", Workspace.Study("pivotal"), "--set", "conventional.mid.price=30.5").Succeeded().Prose;
        Assert.Contains("• 150 MWh clear at 30.5 per MWh. The accepted offers cost 2,525.", prose);
    }

    [Fact]
    public void What_a_solver_prints_stays_out_of_the_JSON()
    {
        Outcome outcome = _workspace.Windfall("clear", Workspace.Study("solver-messages"), "--json").Succeeded();
        using JsonDocument result = JsonDocument.Parse(outcome.Output);

        Assert.Equal(1, result.RootElement.GetProperty("format").GetInt32());
    }

    public void Dispose() => _workspace.Dispose();
}
