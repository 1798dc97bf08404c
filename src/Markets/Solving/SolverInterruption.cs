namespace Windfall.Markets.Solving;

/// <summary>
/// Lets a cancellation reach the native solvers on this thread. A clearing builds programs at many depths, and any of them may be
/// the long one.
/// </summary>
internal readonly struct SolverInterruption : IDisposable
{
    [ThreadStatic]
    private static CancellationToken _current;

    private readonly CancellationToken _outer;

    /// <summary>It holds until it is disposed, so nothing may be awaited meanwhile.</summary>
    public SolverInterruption(CancellationToken cancellation)
    {
        _outer = _current;
        _current = cancellation;
    }

    public static CancellationToken Token => _current;

    public void Dispose() => _current = _outer;
}
