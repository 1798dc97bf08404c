using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Client.Terminal;
using Windfall.Grains;

namespace Windfall.Client.Commands;

/// <summary>Runs one command line, and turns every way in which it can fail into a message and an exit code.</summary>
internal static partial class CommandRunner
{
    public static async Task<int> RunAsync(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
        RootCommand root = new("Simulates electricity markets with uncertain wind, and measures who gains by misreporting.")
        {
            InitCommand.Create(),
            ValidateCommand.Create(),
            AnalysisCommand.Run(),
            ClearCommand.Create(),
            AnalysisCommand.Incentives(),
            AnalysisCommand.Equilibrium(),
            ReportCommand.Create(),
            ImportCommand.Create(),
            StatusCommand.Create(),
            FetchCommand.Create(),
            CancelCommand.Create(),
        };
        HelpWithExamples.AddTo(root);

        // An argument that starts with @ is a name, not a file of further arguments.
        ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return RefuseArguments(parsed);
        }

        using Interruption interruption = new();
        try
        {
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, interruption.Token);
        }
        catch (Exception failure)
        {
            return Explain(failure, interruption.Token.IsCancellationRequested);
        }
    }

    private static int RefuseArguments(ParseResult parsed)
    {
        foreach (string message in parsed.Errors.Select(error => error.Message).Distinct())
        {
            // A list of allowed values comes on several lines.
            Messages.Error(Password().Replace(message.ReplaceLineEndings("").Replace('\t', ' '), "***"));
        }

        Messages.Note($"See '{HelpWithExamples.NameOf(parsed.CommandResult.Command)} --help'.");
        return ExitCode.BadInput;
    }

    /// <summary>That of a Redis connection, in either form, which a mistyped option would have echoed.</summary>
    [GeneratedRegex(@"(?<=password\s*=).*(?=')|(?<=://).*(?=@)", RegexOptions.IgnoreCase)]
    private static partial Regex Password();

    private static int Explain(Exception failure, bool interrupted)
    {
        while (failure is AggregateException or TypeInitializationException && failure.InnerException is { } cause)
        {
            failure = cause;
        }

        // Whatever breaks while the work is being torn down is a result of the interruption.
        if (interrupted)
        {
            Messages.Note(Interruption.Message);
            return ExitCode.Interrupted;
        }

        (int code, IEnumerable<string> lines) = Classify(failure);
        foreach (string line in lines)
        {
            Messages.Error(line);
        }

        return code;
    }

    private static (int Code, IEnumerable<string> Lines) Classify(Exception failure) => failure switch
    {
        StudyException study => (ExitCode.BadInput, study.Problems.Select(problem => problem.ToString())),
        ClearingException => (ExitCode.CannotClear, [failure.Message]),
        _ when MemoryNeeds.Explains(failure) => (ExitCode.BadInput, [MemoryNeeds.RanOut]),
        ClusterException => (ExitCode.ClusterFailed, [failure.Message]),
        IOException or UnauthorizedAccessException => (ExitCode.BadInput, [failure.Message]),
        OperationCanceledException => (ExitCode.Interrupted, ["The run was cancelled."]),
        _ when SolverCheck.Explain(failure) is { } problem => (ExitCode.ClusterFailed, [problem]),
        _ => (ExitCode.Unexpected, [$"Windfall met a fault of its own ({failure.GetType().Name}): {failure.Message}"]),
    };
}
