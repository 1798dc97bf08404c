using System.Diagnostics;
using System.Text;

namespace Windfall.Client.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    /// <summary>The output with its lines joined, so that a sentence can be found wherever it was wrapped.</summary>
    public string Prose => string.Join(' ', Output.Split((char[])[' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Errors}");
        return this;
    }
}

/// <summary>A scratch folder in which to run the built programs.</summary>
internal sealed class Workspace : IDisposable
{
    public static string Repository { get; } = FindRepository(new(AppContext.BaseDirectory));

    public string Folder { get; } = Directory.CreateTempSubdirectory("windfall-test-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>A file that belongs to these tests.</summary>
    public static string Fixture(params string[] path) => Path.Combine([Repository, "tests", "Client.Tests", .. path]);

    public static string Study(string name) => Fixture("Studies", $"{name}.yaml");

    public Outcome Windfall(params string[] arguments) => Run("windfall", arguments);

    public Outcome Run(string program, params string[] arguments)
    {
        string folder = program == "windfall" && System.Environment.GetEnvironmentVariable("PACKED_PROGRAMS") is { } packed ? Path.Combine(packed, program) : AppContext.BaseDirectory;
        ProcessStartInfo start = new("dotnet", [Path.Combine(folder, $"{program}.dll"), .. arguments])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment.Remove("WINDFALL_CLUSTER");
        Environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.DoesNotContain("\n   at ", errors.Result, StringComparison.Ordinal);
        return new(process.ExitCode, output, errors.Result);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRepository(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "Simulation.sln")) ? folder.FullName : FindRepository(folder.Parent!);
}
