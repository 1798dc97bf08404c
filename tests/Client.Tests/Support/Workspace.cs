using System.Diagnostics;
using System.Text;

namespace Windfall.Client.Tests.Support;

/// <summary>A scratch folder in which to run the built programs.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("windfall-test-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>A file that belongs to these tests.</summary>
    public static string Fixture(params string[] path) => Path.Combine([Programs.Repository, "tests", "Client.Tests", .. path]);

    public static string Study(string name) => Fixture("Studies", $"{name}.yaml");

    public Outcome Windfall(params string[] arguments) => Run(Programs.Locate("windfall"), arguments);

    public Outcome Run(string program, params string[] arguments)
    {
        ProcessStartInfo start = new("dotnet", [$"{program}.dll", .. arguments])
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
}
