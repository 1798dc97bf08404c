namespace Windfall.Markets.Formulations.Linking;

/// <summary>What a search over on/off choices is after, and when it has come near enough.</summary>
/// <param name="Scale">What the gap is a share of.</param>
internal sealed record Aim(Goal Goal, Func<LpSolution, double> Scale, double Gap)
{
    /// <summary>A distance from the optimum that counts as none.</summary>
    public const double Rounding = 1e-5;

    public double ScaleOf(LpSolution solution) => Math.Max(Math.Abs(Scale(solution)), 1);

    public double GapOf(LpSolution solution, double bound) =>
        Goal.Sign * (bound - solution.Objective) is var distance && distance > Rounding + 1e-13 * Math.Abs(bound) && distance / ScaleOf(solution) is > 1e-8 and var gap ? gap : 0;

    public bool IsMetBy(LpSolution? solution, double bound) => solution is not null && GapOf(solution, bound) <= Gap;
}
