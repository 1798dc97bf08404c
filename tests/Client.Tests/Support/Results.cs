using System.Collections.Concurrent;

namespace Windfall.Client.Tests.Support;

/// <summary>Runs each of the test studies once, for all the tests that look at its result.</summary>
public sealed class Results : IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly ConcurrentDictionary<string, Outcome> _outcomes = [];

    /// <returns>What the command printed, and the folder that it wrote.</returns>
    internal (Outcome Outcome, string Folder) Of(string command, string study)
    {
        string folder = _workspace[$"{command}-{study}"];
        return (_outcomes.GetOrAdd(folder, _ => InProcess.WindfallAsync(command, Workspace.Study(study), "--out", folder, "--tables").Result.Succeeded()), folder);
    }

    public void Dispose() => _workspace.Dispose();
}

[CollectionDefinition(nameof(Results))]
public sealed class SharedResults : ICollectionFixture<Results>;
