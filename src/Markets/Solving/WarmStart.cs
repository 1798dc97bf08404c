namespace Windfall.Markets.Solving;

/// <summary>What is kept of one of the problems that are solved again and again on a program.</summary>
internal sealed class WarmStart
{
    /// <summary>More than a day's hours, which are too few to meet a basis again.</summary>
    private const int SolvesBeforeRemembering = 32;

    private (Linear? Objective, bool Maximize, int Version, int Revision) _problem;
    private BasisMemory? _memory;
    private int _solves;

    public WarmSimplex? Simplex { get; set; }

    /// <summary>Whether its solutions may come without values and objective.</summary>
    public bool DualsOnly { get; init; }

    /// <summary>Null unless only bounds have been changing for a while, and remembering pays.</summary>
    public BasisMemory? MemoryFor(LinearProgram program, Goal goal)
    {
        if (_problem.Objective != goal.Objective || (_problem.Maximize, _problem.Version, _problem.Revision) != (goal.Maximize, goal.Objective.Version, program.Revision))
        {
            (_problem, _memory, _solves) = ((goal.Objective, goal.Maximize, goal.Objective.Version, program.Revision), null, 0);
        }

        if (_solves < SolvesBeforeRemembering && ++_solves == SolvesBeforeRemembering)
        {
            _memory = new(program);
        }

        return _memory = _memory?.Pays == true ? _memory : null;
    }
}
