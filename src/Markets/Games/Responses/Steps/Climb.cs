namespace Windfall.Markets.Games.Responses.Steps;

/// <summary>With several levers, sweeps the lines through the best peaks until that finds nothing better.</summary>
/// <param name="thoroughPeaks">How many a thorough search starts from. Any other follows only the best.</param>
internal sealed class Climb(int thoroughPeaks) : ISearchStep
{
    private const int MostSweeps = 4;

    public async Task RunAsync(LeverSearch search)
    {
        int peaks = search.Closeness == Closeness.Thorough ? thoroughPeaks : 1;
        for (int sweep = 0; search.Levers.Length > 1 && sweep < MostSweeps; sweep++)
        {
            var before = search.Best;
            await LineSweep.RunAsync(search, search.Peaks(peaks, search.Grid.Spacing / 2));
            if (search.Best == before && peaks == 1)
            {
                return;
            }

            peaks = (peaks + 1) / 2;
        }
    }
}
