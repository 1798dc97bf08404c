namespace Windfall.Grains.Messages;

internal enum FailureKind
{
    /// <summary>The study cannot be used.</summary>
    Study,

    /// <summary>A market cannot be cleared.</summary>
    Clearing,

    /// <summary>Anything else. Only this kind may go away on another try.</summary>
    Fault,

    /// <summary>The study is too large for a machine.</summary>
    Memory,
}

/// <summary>An exception as plain data, so that it crosses silos and outlives them in storage.</summary>
internal sealed record Failure(FailureKind Kind, string Message, IReadOnlyList<StudyProblem>? Problems = null)
{
    public static Failure Of(Exception exception) => exception switch
    {
        StudyException study => new(FailureKind.Study, study.Message, [.. study.Problems]),
        ClearingException => new(FailureKind.Clearing, exception.Message),
        ClusterException => new(FailureKind.Fault, exception.Message),
        _ when MemoryNeeds.Explains(exception) => new(FailureKind.Memory, MemoryNeeds.RanOut),
        _ => new(FailureKind.Fault, SolverCheck.Explain(exception) ?? $"{exception.GetType().Name}: {exception.Message}"),
    };

    public Exception ToException() => Kind switch
    {
        FailureKind.Study => new StudyException(Problems ?? []),
        FailureKind.Clearing => new ClearingException(Message),
        FailureKind.Memory => new InsufficientMemoryException(Message),
        _ => new ClusterException(Message),
    };
}
