namespace Windfall.Inputs.Importers;

/// <summary>A unit's cost per hour at several outputs, joined by straight lines whose slopes rise, as an offer's must.</summary>
internal sealed class CostCurve
{
    private readonly List<(double Output, double Cost)> _corners = [];

    /// <summary>Takes the highest such curve that lies on or below the points.</summary>
    /// <param name="points">At least one, in order of output.</param>
    public CostCurve(IReadOnlyList<(double Output, double Cost)> points)
    {
        foreach (var point in points.DistinctBy(point => point.Output))
        {
            while (_corners is [.., var before, var last] && Slope(last, point) - Slope(before, last) <= 1e-9 * (1 + Math.Abs(Slope(before, last))))
            {
                _corners.RemoveAt(_corners.Count - 1);
            }

            _corners.Add(point);
        }

        IsLowered = points.Any(point => point.Cost - At(point.Output) > 1e-5 * (1 + Math.Abs(point.Cost)));
    }

    /// <summary>Whether the points' own slopes fell somewhere by more than rounding.</summary>
    public bool IsLowered { get; }

    /// <summary>The first and last lines carry on beyond their ends.</summary>
    public double At(double output)
    {
        if (_corners is [var only])
        {
            return only.Cost;
        }

        int end = _corners.FindIndex(1, corner => corner.Output >= output) is var found and > 0 ? found : _corners.Count - 1;
        return _corners[end].Cost + Slope(_corners[end - 1], _corners[end]) * (output - _corners[end].Output);
    }

    /// <summary>The offer steps between two outputs, cheapest first.</summary>
    public List<PriceStep> Steps(double low, double high)
    {
        List<PriceStep> steps = [];
        for (int end = 1; end < _corners.Count; end++)
        {
            double from = end == 1 ? low : Math.Max(low, _corners[end - 1].Output), to = end == _corners.Count - 1 ? high : Math.Min(high, _corners[end].Output);
            if (to > from)
            {
                steps.Add(new(to - from, Slope(_corners[end - 1], _corners[end])));
            }
        }

        return steps.Count == 0 && high > low ? [new(high - low, 0)] : steps;
    }

    private static double Slope((double Output, double Cost) from, (double Output, double Cost) to) => (to.Cost - from.Cost) / (to.Output - from.Output);
}
