namespace Windfall.Markets.Solving.Simplex;

/// <summary>What is kept of one of the problems that are solved again and again on a program.</summary>
/// <param name="reusesValues">Whether each solution is done with by the next solve, which may then write over its values.</param>
internal sealed class WarmStart(bool reusesValues = false)
{
    /// <summary>More than a day's periods take, which are too few to repay the memory.</summary>
    private const int SolvesBeforeRemembering = 100;

    /// <summary>Recording a basis costs more the larger the tableau, so a large one waits for more solves.</summary>
    private const int CellsPerSolve = 200;

    private (Linear? Objective, bool Maximize, int Version, int Revision) _problem;
    private BasisMemory? _memory;
    private int _solves;

    public WarmSimplex? Simplex { get; set; }

    /// <summary>Null unless only bounds have been changing for a while, and remembering pays.</summary>
    public BasisMemory? MemoryFor(LinearProgram program, Goal goal)
    {
        if (_problem.Objective != goal.Objective || (_problem.Maximize, _problem.Version, _problem.Revision) != (goal.Maximize, goal.Objective.Version, program.Revision))
        {
            (_problem, _memory, _solves) = ((goal.Objective, goal.Maximize, goal.Objective.Version, program.Revision), null, 0);
        }

        int enough = Math.Max(SolvesBeforeRemembering, program.VariableBounds.Count * program.RowBounds.Count / CellsPerSolve);
        if (_solves < enough && ++_solves == enough)
        {
            _memory = new(program, reusesValues);
        }

        return _memory = _memory?.Pays == true ? _memory : null;
    }
}
