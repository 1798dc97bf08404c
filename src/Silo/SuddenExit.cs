namespace Windfall.Silo;

/// <summary>Ends a silo that is no longer a member, and so has nothing to hand over. Orleans would abort with a stack trace.</summary>
internal sealed class SuddenExit : IFatalErrorHandler
{
    public static void Because(string cause) => Environment.Exit(SiloCommand.Fail(SiloCommand.ClusterFailed, cause));

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        Because($"The silo cannot go on in this cluster, and must be started again: {context} {exception?.Message}".TrimEnd());
}
