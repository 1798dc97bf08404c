namespace Windfall.Client.Commands;

/// <summary>What the process tells a script.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A fault of Windfall itself.</summary>
    public const int Unexpected = 1;

    /// <summary>Bad arguments, a study that is bad or too large, or a file that cannot be read or written.</summary>
    public const int BadInput = 2;

    public const int CannotClear = 3;

    public const int ClusterFailed = 4;

    public const int Interrupted = 130;
}
