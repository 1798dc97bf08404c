namespace Windfall.Markets.Games.Responses.Steps;

/// <summary>The first look: a coarse grid, and the breakpoints of the lines through the truth, the present move and any corners.</summary>
internal sealed class GridAndBreakpoints : ISearchStep
{
    /// <summary>From this many estimated microseconds, a move on a network is worth ruling out.</summary>
    private const double WorthBounding = 4000;

    /// <summary>Of the ranges, in a thorough search along two or three levers.</summary>
    public static Move[] Corners(LeverSearch search) => search is { Closeness: Closeness.Thorough, Levers.Length: 2 or 3 }
        ? search.Grid.Crossed(search.Truth, lever => [lever.Low, lever.High])
        : [];

    public async Task RunAsync(LeverSearch search)
    {
        var deviations = search.Deviations;
        Move[] grid = [.. search.Grid.Coarse(search.Truth, search.Present)];

        // On a network breakpoints are guesses and each takes many linear programs, so the grid goes first and says where to look.
        if (search.Levers is [var only] && !deviations.Payoffs.Lines.IsOneNode && deviations.MoveCost > WorthBounding)
        {
            await search.TryAsync(grid);
            var along = only.Along(search.Grid.Steps).Select(value => deviations.Find(only.Set(search.Truth, value)));
            search.Bounds = deviations.WasCutShort ? null : new(only, [.. along.OfType<Attempt>()], deviations.Rounding);
        }

        await LineSweep.RunAsync(search, [search.Truth, search.Present, .. Corners(search)], grid);
    }
}
