namespace Windfall.Cluster.Tests.Rig;

/// <summary>A test that is skipped, and says so, where a program is missing.</summary>
public sealed class NeedsAttribute : FactAttribute
{
    public const string Redis = "redis-server";

    public NeedsAttribute(params string[] programs)
    {
        Programs = programs;
        Skip = programs.FirstOrDefault(program => !Child.IsInstalled(program)) is { } missing ? $"{missing} is not installed." : null;
    }

    public IReadOnlyList<string> Programs { get; }
}
