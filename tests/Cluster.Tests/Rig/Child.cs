using System.Diagnostics;
using System.Text;

namespace Windfall.Cluster.Tests.Rig;

/// <summary>A process that a test started, and ends.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    public Child(string program, IEnumerable<string> arguments, string folder, IEnumerable<KeyValuePair<string, string>>? environment = null)
    {
        ProcessStartInfo start = new(Programs.Locate(program), arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };

        // A developer's own cluster or collector must play no part.
        start.Environment.Keys.Where(name => name.StartsWith("WINDFALL_", StringComparison.Ordinal) || name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToList().ForEach(name => start.Environment.Remove(name));
        environment?.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public int ExitCode => _process.ExitCode;

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    public static bool IsInstalled(string program) =>
        Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program)));

    public async Task<Child> ExitAsync()
    {
        await Wait.UntilAsync(() => HasExited, ToString);
        await _process.WaitForExitAsync();
        return this;
    }

    public async Task<Child> ExitAsync(int expected)
    {
        await ExitAsync();
        new Outcome(ExitCode, Output, Errors).EndedWith(expected);
        return this;
    }

    public async Task SaysAsync(string words)
    {
        await Wait.UntilAsync(() => HasExited || ToString().Contains(words, StringComparison.Ordinal), ToString);
        Assert.True(ToString().Contains(words, StringComparison.Ordinal), $"It ended without saying '{words}': {this}");
    }

    /// <summary>The local addresses of its TCP and UDP sockets, in the hexadecimal form of Linux.</summary>
    public List<string> NetworkSockets()
    {
        HashSet<string?> open = [.. new DirectoryInfo($"/proc/{Id}/fd").GetFiles().Select(file => file.LinkTarget)];
        return [.. new[] { "tcp", "tcp6", "udp", "udp6" }.Select(table => $"/proc/{Id}/net/{table}").Where(File.Exists).SelectMany(File.ReadLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(columns => open.Contains($"socket:[{columns[9]}]"))
            .Select(columns => columns[1].Split(':')[0])];
    }

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    /// <summary>As Ctrl+C or <c>docker stop</c>: both programs treat the two alike.</summary>
    public void Terminate() => Signal("TERM");

    /// <summary>As a long pause of its machine: its sockets stay open, and nothing answers.</summary>
    public void Freeze() => Signal("STOP");

    public void Thaw() => Signal("CONT");

    public override string ToString() => $"{Output}\n{Errors}";

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Id}"]);
        kill.WaitForExit();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : $"{line}\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
