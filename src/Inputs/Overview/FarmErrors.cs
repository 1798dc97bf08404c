using MathNet.Numerics.Statistics;

namespace Windfall.Inputs.Overview;

internal enum ErrorSource
{
    /// <summary>Actual less forecast, over all the hours that have both.</summary>
    Data,

    Outcomes,

    /// <summary>The farm's own keys, after output is cut to its room.</summary>
    Keys,
}

/// <summary>A farm's forecast errors in MW. A figure that the source cannot give is left out.</summary>
/// <param name="Autocorrelation">Between errors an hour apart.</param>
/// <param name="Correlation">With each other farm whose errors come from the same source.</param>
internal sealed record FarmErrors(ErrorSource Source, double Bias, double Deviation, double? Autocorrelation, IReadOnlyDictionary<string, double> Correlation)
{
    /// <summary>The pairs grow with the square of the farms, and nobody reads more.</summary>
    private const int MostCorrelated = 100;

    public static IReadOnlyDictionary<string, FarmErrors> Of(PreparedCase point, int seriesPeriods)
    {
        var farms = point.Source.Wind;
        double[]?[] records = [.. farms.Select(farm => Record(farm, seriesPeriods))];
        var positions = point.Participants.Index().ToDictionary(row => row.Item.Id, row => row.Index);
        int[] hours = [.. Enumerable.Range(point.SeriesPeriod(0), seriesPeriods > 0 ? point.Periods : 1)];
        var settings = point.Source.Uncertainty;

        FarmErrors Describe(int row)
        {
            int participant = positions[farms[row].Id];
            if (records[row] is { } errors)
            {
                double[] known = [.. errors.Where(double.IsFinite)];
                return new(ErrorSource.Data, known.Mean(), known.Length > 1 ? known.StandardDeviation() : 0, Pearson(errors, errors.Skip(point.PeriodLength.PerHour)),
                    Pairs(farms, row, other => records[other] is { } others ? Pearson(errors, others) : null));
            }

            if (settings.Effective == Distribution.Outcomes)
            {
                var spread = hours.SelectMany(hour => settings.Outcomes.Select(outcome =>
                    (Weight: outcome.Probability / hours.Length, Error: (outcome.Values.GetValueOrDefault(farms[row].Id) ?? farms[row].Forecast)[hour] - farms[row].Forecast[hour])));
                double bias = spread.Sum(each => each.Weight * each.Error);
                return new(ErrorSource.Outcomes, bias, Math.Sqrt(spread.Sum(each => each.Weight * Math.Pow(each.Error - bias, 2))), null, Pairs(farms, row, _ => null));
            }

            bool ownKeys = point.Weather.FollowsOwnKeys(participant);
            return new(
                ErrorSource.Keys,
                ownKeys ? Math.Round(hours.Average(hour => point.Weather.Marginal(participant, hour).CutMean - farms[row].Forecast[hour]), 6) + 0.0 : 0,
                Math.Round(hours.Average(hour => ownKeys ? point.Weather.Marginal(participant, hour).CutDeviation : point.Weather.Spread(participant, hour).Deviation), 6),
                ownKeys ? settings.Autocorrelation : null,
                Pairs(farms, row, other => ownKeys && records[other] is null ? settings.CorrelationMatrix?[row][other] ?? settings.Correlation : null));
        }

        return farms.Index().OrderBy(farm => farm.Item.Id, StringComparer.Ordinal).ToDictionary(farm => farm.Item.Id, farm => Describe(farm.Index));
    }

    /// <returns>The errors by hour, NaN where unknown; null if none is known.</returns>
    private static double[]? Record(WindFarm farm, int seriesPeriods)
    {
        double[] errors = farm.Actual is { } actual ? [.. Enumerable.Range(0, Math.Max(seriesPeriods, 1)).Select(hour => actual[hour] - farm.Forecast[hour])] : [];
        return errors.Any(double.IsFinite) ? errors : null;
    }

    private static SortedDictionary<string, double> Pairs(IReadOnlyList<WindFarm> farms, int row, Func<int, double?> correlation)
    {
        SortedDictionary<string, double> pairs = new(StringComparer.Ordinal);
        for (int other = 0; other < farms.Count && farms.Count <= MostCorrelated; other++)
        {
            if (other != row && correlation(other) is { } value)
            {
                pairs[farms[other].Id] = value;
            }
        }

        return pairs;
    }

    private static double? Pearson(IEnumerable<double> first, IEnumerable<double> second)
    {
        var both = first.Zip(second).Where(pair => double.IsFinite(pair.First + pair.Second)).ToList();
        double value = both.Count > 2 ? MathNet.Numerics.Statistics.Correlation.Pearson(both.Select(pair => pair.First), both.Select(pair => pair.Second)) : double.NaN;
        return double.IsFinite(value) ? value : null;
    }
}
