namespace Windfall.Cluster.Tests.Rig;

/// <summary>A study, and what a release saved of it on disk and in Redis. The files are never regenerated.</summary>
/// <param name="Revision">The release's revision of the numbers, which tells it from the others.</param>
internal sealed record ReleaseSample(int Revision, string Name)
{
    public static ReleaseSample[] All { get; } =
    [
        new(1, "run-by-scenarios"), new(1, "run-by-hours"), new(1, "incentives"), new(1, "equilibrium"),
        new(2, "run"), new(2, "incentives"), new(2, "equilibrium"),
    ];

    /// <summary>That of all its release's samples.</summary>
    public string Folder => Path.Combine(Programs.Repository, "tests", "Cluster.Tests", "Samples", $"revision-{Revision}");

    public string[] Command => [Name.Split('-')[0], Path.Combine(Folder, Name, "study.yaml")];

    public string Read(string file) => File.ReadAllText(Path.Combine(Folder, Name, file));
}
