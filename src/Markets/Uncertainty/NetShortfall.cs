using Windfall.Markets.Columns;

namespace Windfall.Markets.Uncertainty;

/// <summary>How far all farms and consumers together leave the system short of their forecasts in one hour.</summary>
/// <param name="Deepest">Deeper shortfalls are impossible, or rarer than one in three million.</param>
internal readonly record struct NetShortfall(double Mean, double Deviation, double Deepest)
{
    private const double Deviations = 5;

    /// <param name="hour">An index into the series.</param>
    public static NetShortfall Of(Weather weather, int hour)
    {
        var pool = new ColumnPool();
        double mean = 0, eachAtItsWorst = 0, variance = 0;
        double[] farms = new double[weather.Farms.Count];
        for (int participant = weather.Farms.First; participant < weather.Participants.Count; participant++)
        {
            if (weather.Joint?.Covers(participant) == true)
            {
                continue;
            }

            var marginal = weather.Marginal(participant, hour);
            mean += weather.Shortfall(participant, hour, marginal.CutMean);
            eachAtItsWorst += weather.Shortfall(participant, hour, marginal.At(weather.IsFarm(participant) ? -Deviations : Deviations, pool).Constant);
            if (weather.IsFarm(participant))
            {
                farms[participant - weather.Farms.First] = marginal.CutDeviation;
            }
            else
            {
                variance += marginal.CutDeviation * marginal.CutDeviation;
            }
        }

        double deviation = Math.Sqrt(variance + weather.Correlation.VarianceOfSum(farms)), joint = weather.Joint?.DeepestShortfall(hour) ?? 0;
        return new(mean + joint, deviation, Math.Min(eachAtItsWorst, mean + Deviations * deviation) + joint);
    }
}
