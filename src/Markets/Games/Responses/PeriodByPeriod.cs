namespace Windfall.Markets.Games.Responses;

/// <summary>Improves a move of linked periods, which cannot be searched apart, one period at a time.</summary>
internal static class PeriodByPeriod
{
    private const int MostPasses = 3;
    private const int MovesOfFullSearch = 100;

    /// <summary>The estimated microseconds that a pass of full searches may take.</summary>
    private const double MostWork = 30e6;

    public static async Task ImproveAsync(Deviations deviations, Closeness closeness)
    {
        int periods = deviations.Player.Choices.Max(choice => choice.Axis.Period!.Value) + 1;
        bool isDear = deviations.MoveCost * periods * MovesOfFullSearch > MostWork;
        for (int pass = 0; periods > 1 && pass < (isDear ? 1 : MostPasses); pass++)
        {
            var before = deviations.Best;
            for (int period = 0; period < periods && deviations.Best is { } best; period++)
            {
                var levers = SearchLever.Of(deviations.Player, new(period, 1));
                await BestResponse.RunStepsAsync(new(deviations, levers, best.Move, isDear ? Closeness.Sparse : closeness));
            }

            bool hasImproved = deviations.Best?.Gain.Mean > before?.Gain.Mean + deviations.Rounding;
            if (!hasImproved)
            {
                return;
            }
        }
    }
}
