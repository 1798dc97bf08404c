using System.Text;
using Windfall.Client.Commands;

namespace Windfall.Tests.Shared;

/// <summary>
/// Runs a command line of <c>windfall</c> in the tests' own process, which spares the two seconds of starting a program and its silo.
/// Paths must be absolute. Signals, the environment, telemetry and a result as <c>--json</c> need a real process.
/// </summary>
internal static class InProcess
{
    private static readonly Splitter Output = new(Console.Out), Errors = new(Console.Error);

    static InProcess()
    {
        Console.SetOut(Output);
        Console.SetError(Errors);

        // A developer's own cluster must play no part.
        Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => name.StartsWith("WINDFALL_", StringComparison.Ordinal))
            .ToList().ForEach(name => Environment.SetEnvironmentVariable(name, null));
    }

    public static Task<Outcome> WindfallAsync(params string[] arguments) => Task.Run(async () =>
    {
        StringWriter output = Output.Divert(), errors = Errors.Divert();
        return new Outcome(await CommandRunner.RunAsync(arguments), output.ToString(), errors.ToString());
    });

    /// <summary>The console is the whole process's, so this keeps apart what each command writes to it.</summary>
    private sealed class Splitter(TextWriter console) : TextWriter
    {
        private readonly AsyncLocal<StringWriter?> _own = new();

        public override Encoding Encoding => Encoding.UTF8;

        public StringWriter Divert() => _own.Value = new();

        public override void Write(char value) => (_own.Value ?? console).Write(value);
    }
}
