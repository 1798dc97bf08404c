namespace Windfall.Markets.Games.Responses.Steps;

/// <summary>Every combination of the levers' breakpoints, where those are few. It finds peaks that no single lever leads to.</summary>
internal sealed class CrossedBreakpoints : ISearchStep
{
    public async Task RunAsync(LeverSearch search)
    {
        var corners = GridAndBreakpoints.Corners(search);
        if (corners.Length == 0 || LineSweep.UsesCurves(search.Deviations))
        {
            return;
        }

        double[] ValuesOf(SearchLever lever) =>
            [.. corners.SelectMany(corner => LineSweep.SidesOn(search, new(corner, lever))).Union([lever.Low, lever.High])];

        var values = search.Levers.ToDictionary(lever => lever, ValuesOf);
        double combinations = values.Values.Aggregate(1.0, (count, own) => count * own.Length);
        if (combinations <= LineSweep.AffordableBreakpoints(search))
        {
            await search.TryAsync(search.Grid.Crossed(search.Truth, lever => values[lever]));
        }
    }
}
