namespace Windfall.Markets.Games.Responses.Steps;

/// <summary>The first look: a coarse grid, and the breakpoints of the lines through the truth, the present move and any corners.</summary>
internal sealed class GridAndBreakpoints : ISearchStep
{
    /// <summary>Of the ranges, in a thorough search along two or three levers.</summary>
    public static Move[] Corners(LeverSearch search) => search is { Closeness: Closeness.Thorough, Levers.Length: 2 or 3 }
        ? search.Grid.Crossed(search.Truth, lever => [lever.Low, lever.High])
        : [];

    public Task RunAsync(LeverSearch search) =>
        LineSweep.RunAsync(search, [search.Truth, search.Present, .. Corners(search)], search.Grid.Coarse(search.Truth, search.Present));
}
