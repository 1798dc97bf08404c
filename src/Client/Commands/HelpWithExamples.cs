using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Windfall.Client.Commands;

/// <summary>The usual help, followed by examples of the command.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    private const string Tool = "windfall";

    private static readonly string[] Examples =
    [
        "windfall init",
        "windfall init --list",
        "windfall init rts24-day my-study",
        "windfall run study.yaml",
        "windfall run study.yaml --tables",
        "windfall run study.yaml --set simulation.scenarios=10000 --out results/large",
        "windfall run study.yaml --out results/large --resume",
        "windfall run study.yaml --cluster localhost:6379 --detach",
        "windfall clear study.yaml",
        "windfall clear study.yaml --set market.design=light-robust --set market.robustness=0.5 --json",
        "windfall incentives study.yaml",
        "windfall incentives study.yaml --set settlement.pricing=dual",
        "windfall equilibrium study.yaml --out results/equilibrium",
        "windfall validate study.yaml",
        "windfall report results/study",
        "windfall import matpower case118.m --out case118",
        "windfall import rts-gmlc RTS-GMLC --out rts",
        "windfall status --cluster localhost:6379",
        "windfall fetch RUN --cluster localhost:6379",
        "windfall cancel RUN --cluster localhost:6379",
    ];

    private static readonly string[] FirstSteps =
    [
        "windfall init              list the bundled scenarios, and write one as study.yaml",
        "windfall run study.yaml    simulate it, and write tables and report.html",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    /// <summary>The words that call a command, such as <c>windfall import matpower</c>.</summary>
    public static string NameOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{NameOf(parent)} {command.Name}" : Tool;

    public override int Invoke(ParseResult parseResult)
    {
        usual.Invoke(parseResult);
        string name = NameOf(parseResult.CommandResult.Command);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in name == Tool ? FirstSteps : Examples.Where(line => line.StartsWith(name, StringComparison.Ordinal)))
        {
            output.WriteLine($"  {example}");
        }

        output.WriteLine();
        output.WriteLine("Exit codes: 0 done, 2 bad input, 3 a market cannot be cleared, 4 the cluster failed,");
        output.WriteLine("130 interrupted.");
        return ExitCode.Done;
    }
}
