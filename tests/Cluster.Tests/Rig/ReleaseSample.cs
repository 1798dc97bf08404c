namespace Windfall.Cluster.Tests.Rig;

/// <summary>A study, and what release 1.0.0 saved of it on disk and in Redis. The files are never regenerated.</summary>
internal sealed record ReleaseSample(string Name)
{
    public static string Folder { get; } = Path.Combine(Programs.Repository, "tests", "Cluster.Tests", "Samples", "release-1.0.0");

    public static ReleaseSample[] All { get; } = [new("run-by-scenarios"), new("run-by-hours"), new("incentives"), new("equilibrium")];

    public string[] Command => [Name.Split('-')[0], Path.Combine(Folder, Name, "study.yaml")];

    public string Read(string file) => File.ReadAllText(Path.Combine(Folder, Name, file));
}
