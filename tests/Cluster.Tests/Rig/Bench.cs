using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Windfall.Grains.Runs;
using Windfall.Inputs;
using Windfall.Library;
using Windfall.Markets;

namespace Windfall.Cluster.Tests.Rig;

/// <summary>A scratch folder, and the processes that a test starts in it.</summary>
internal sealed class Bench : IDisposable
{
    // Below the range from which the system gives ports to outgoing connections.
    private static int _lastPort = Random.Shared.Next(12_000, 28_000);

    private readonly List<Child> _children = [];
    private readonly ConcurrentQueue<Outcome> _outcomes = [];

    public Bench() => File.WriteAllText(PathOf(Reference.File), Reference.Text);

    public string Folder { get; } = Directory.CreateTempSubdirectory("windfall-").FullName;

    public Brake Brake => new(PathOf("brake"));

    /// <summary>All that its processes and commands have printed.</summary>
    public string Transcript => string.Join("\n--------\n", [.. _children, .. _outcomes]);

    public static int FreePort()
    {
        while (true)
        {
            int port = Interlocked.Increment(ref _lastPort);
            using Socket trial = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                trial.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // Taken: try the next.
            }
        }
    }

    public string PathOf(params string[] names) => Path.Combine([Folder, .. names]);

    public Child Start(string program, IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string>>? environment = null)
    {
        _children.Add(new(program, arguments, Folder, environment));
        return _children[^1];
    }

    public Child Windfall(params string[] arguments) => Start("windfall", arguments);

    /// <summary>As <see cref="Windfall"/>, without the cost of a process. A result goes where <c>--out</c> says, which must be given.</summary>
    public async Task<Outcome> CommandAsync(int exitCode, params string[] arguments)
    {
        string[] located = [.. arguments.Select((word, place) => word == Reference.File || (place > 0 && arguments[place - 1] == "--out") ? PathOf(word) : word)];
        Outcome outcome = await InProcess.WindfallAsync(located).WaitAsync(Wait.Longest);
        _outcomes.Enqueue(outcome);
        return outcome.EndedWith(exitCode);
    }

    /// <summary>Starts what a command line of a verb, a study and <c>--set</c> flags would, without the cost of a process.</summary>
    public async Task<RunHandle> StartRunAsync(SiloConnection silos, string[] command)
    {
        RunHandle run = silos.Run(RunId.New());
        string[] overrides = [.. command[2..].Where(word => word != "--set")];
        await run.StartAsync(Enum.Parse<Analysis>(command[0], ignoreCase: true), new(StudyFile.Load(PathOf(command[1]), overrides)), default);
        return run;
    }

    /// <summary>A copy of one of Windfall's programs that lacks a file.</summary>
    public string CopyWithout(string program, string file)
    {
        string copy = Directory.CreateDirectory(PathOf($"{program}-copy")).FullName;
        foreach (FileInfo part in new FileInfo(Programs.Locate(program)).Directory!.GetFiles().Where(part => !part.Name.StartsWith(file, StringComparison.Ordinal)))
        {
            part.CopyTo(Path.Combine(copy, part.Name));
        }

        return Path.Combine(copy, program);
    }

    public string Summary(string folder) => File.ReadAllText(PathOf(folder, "summary.json"));

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        Directory.Delete(Folder, recursive: true);
    }
}
