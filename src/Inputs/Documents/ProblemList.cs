using static System.FormattableString;

namespace Windfall.Inputs.Documents;

/// <summary>Gathers problems so that they are all reported at once, each only once.</summary>
internal sealed class ProblemList
{
    private readonly OrderedDictionary<StudyProblem, Origin?> _problems = [];

    public int Count => _problems.Count;

    public void Add(Origin origin, string cause) => Add(new StudyProblem(origin.ToString(), cause), origin);

    /// <summary>Runs a step that may refuse its input, and notes why it did.</summary>
    public T? Try<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (StudyException refusal) when (Count < InputLimits.ReportedProblems)
        {
            foreach (var problem in refusal.Problems)
            {
                Add(problem, null);
            }

            return null;
        }
    }

    public void Try(Action step) => Try(() =>
    {
        step();
        return this;
    });

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new StudyException(InReadingOrder());
        }
    }

    private void Add(StudyProblem problem, Origin? origin)
    {
        if (_problems.TryAdd(problem, origin) && Count >= InputLimits.ReportedProblems)
        {
            throw new StudyException([.. InReadingOrder(), new(problem.Place, Invariant($"stopped after {Count} problems; there may be more"))]);
        }
    }

    private StudyProblem[] InReadingOrder() =>
        [.. _problems.GroupBy(entry => entry.Value?.Source).SelectMany(source => source.OrderBy(entry => entry.Value?.Line)).Select(entry => entry.Key)];
}
