namespace Windfall.Markets.Solving;

/// <summary>One of several problems that take turns on a program. Each keeps a basis of its own, since its next optimum is close to its last.</summary>
/// <param name="reusesValues">Whether each solution is done with by the next solve, which may then write over its values.</param>
internal sealed class Problem(LinearProgram program, bool reusesValues = true)
{
    private readonly WarmStart _start = new(reusesValues);

    public LpSolution? TryMaximize(Linear objective) => program.TryMaximize(objective, _start);

    public LpSolution? TryMinimize(Linear objective) => program.TryMinimize(objective, _start);

    public LpSolution Maximize(Linear objective) => program.Maximize(objective, _start);

    public LpSolution Minimize(Linear objective) => program.Minimize(objective, _start);
}
