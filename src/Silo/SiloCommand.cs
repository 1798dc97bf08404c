using System.CommandLine;
using System.Globalization;
using Windfall.Grains;
using Windfall.Markets.Studies;

namespace Windfall.Silo;

/// <summary>The <c>windfall-silo</c> command. Its exit codes are those of <c>windfall</c>.</summary>
internal static class SiloCommand
{
    public const int BadInput = 2;
    public const int ClusterFailed = 4;

    public static async Task<int> RunAsync(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
        RootCommand command = new("One member of a Windfall cluster. Start one on each machine, all with the same --cluster. Ctrl+C or SIGTERM hands its work to the others.");
        SiloFlags.All.ToList().ForEach(command.Add);
        command.SetAction((parsed, _) => SiloHost.RunAsync(SiloFlags.Read(parsed)));

        ParseResult parsed = command.Parse(args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            // Only flags are named: a stray value may be the password.
            string[] unknown = [.. parsed.UnmatchedTokens.Where(token => token.StartsWith("--", StringComparison.Ordinal)).Select(token => token.Split('=')[0])];
            string cause = parsed.UnmatchedTokens.Count == 0 ? parsed.Errors[0].Message
                : unknown.Length > 0 ? $"There is no flag {string.Join(" or ", unknown)}." : "A value was given without a flag.";
            return Fail(BadInput, $"{cause} See 'windfall-silo --help'.");
        }

        try
        {
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception exception)
        {
            return exception switch
            {
                StudyException => Fail(BadInput, exception.Message),
                ClusterException => Fail(ClusterFailed, exception.Message),
                _ => Fail(ClusterFailed, $"The silo stopped: {exception.GetBaseException().Message}"),
            };
        }
    }

    public static int Fail(int code, string message)
    {
        Console.Error.WriteLine($"error: {message}");
        return code;
    }
}
