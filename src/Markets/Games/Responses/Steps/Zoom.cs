namespace Windfall.Markets.Games.Responses.Steps;

/// <summary>Ever closer looks. Profit jumps at merit-order steps, so the first of them follow several peaks.</summary>
internal sealed class Zoom : ISearchStep
{
    private const int FirstPeaks = 3;

    public async Task RunAsync(LeverSearch search)
    {
        int peaks = FirstPeaks;
        for (double reach = search.Grid.Spacing; reach > search.Grid.FinestReach; reach /= ActionGrid.Zoom)
        {
            await search.TryAsync([.. search.Hopeful(search.Peaks(peaks, reach)).SelectMany(peak => search.Grid.Around(peak, reach))]);
            peaks = Math.Max(peaks - 1, 1);
        }
    }
}
