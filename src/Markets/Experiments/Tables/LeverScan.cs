namespace Windfall.Markets.Experiments.Tables;

/// <summary>
/// Asks for one figure at many evenly spaced markups of one side, from the action in each row up to another. The market is
/// cleared only where the schedule changes, and the figure is drawn straight in between.
/// </summary>
/// <param name="ToAction">A place among the side's actions.</param>
/// <param name="Offset">The share of the way by which every inner step falls short, so that it ties with no round offer.</param>
/// <param name="Tolerance">Money an hour. A gap in which profit could stray no further from a straight line is left as it is.</param>
/// <param name="Clearings">About how many a period takes.</param>
internal sealed record LeverScan(int Side, int ToAction, double Offset, double Tolerance, int Clearings)
{
    public const int Steps = 2000;

    public double ShareAt(int step) => (double)step / Steps - (step is > 0 and < Steps ? Offset : 0);
}

/// <summary>A step of a scan that was cleared, with those before and after it. At an end, the step is its own neighbour.</summary>
internal readonly record struct ScanPoint(int Before, int Step, int After);
