namespace Windfall.Markets.Uncertainty;

/// <summary>How far all farms and consumers together leave the system short of their forecasts in one period.</summary>
/// <param name="Deepest">Deeper shortfalls are impossible, or rarer than one in three million.</param>
internal readonly record struct NetShortfall(double Mean, double Deviation, double Deepest)
{
    private const double Deviations = 5;

    /// <param name="period">An index into the series.</param>
    public static NetShortfall Of(Weather weather, int period)
    {
        var pool = new ColumnPool();
        double mean = 0, eachAtItsWorst = 0, variance = 0;
        double[] farms = new double[weather.Farms.Count];
        foreach (int participant in weather.Uncertain)
        {
            if (weather.Joint?.Covers(participant) == true)
            {
                continue;
            }

            var marginal = weather.Marginal(participant, period);
            mean += weather.Shortfall(participant, period, marginal.CutMean);
            eachAtItsWorst += weather.Shortfall(participant, period, marginal.At(weather.IsFarm(participant) ? -Deviations : Deviations, pool).Constant);
            if (weather.IsFarm(participant))
            {
                farms[participant - weather.Farms.First] = marginal.CutDeviation;
            }
            else
            {
                variance += marginal.CutDeviation * marginal.CutDeviation;
            }
        }

        double deviation = Math.Sqrt(variance + weather.Correlation.VarianceOfSum(farms)), joint = weather.Joint?.DeepestShortfall(period) ?? 0;
        return new(mean + joint, deviation, Math.Min(eachAtItsWorst, mean + Deviations * deviation) + joint);
    }
}
