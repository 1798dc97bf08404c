namespace Windfall.Tests.Shared;

/// <summary>How a command ended, and what it printed.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    /// <summary>The output with its lines joined, so that a sentence can be found wherever it was wrapped.</summary>
    public string Prose => string.Join(' ', Output.Split((char[])[' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));

    public Outcome Succeeded() => EndedWith(0);

    public Outcome EndedWith(int expected)
    {
        Assert.True(ExitCode == expected, $"Exit code {ExitCode}, not {expected}: {Output}\n{Errors}");
        Assert.DoesNotContain("\n   at ", Errors, StringComparison.Ordinal);
        return this;
    }
}
