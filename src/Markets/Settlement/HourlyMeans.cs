using Windfall.Markets.Bids;
using Windfall.Markets.Columns;
using Windfall.Markets.Execution;

namespace Windfall.Markets.Settlement;

internal enum HourlySeries
{
    EnergyPrice,
    ImbalancePrice,
    ReserveUpPrice,
    ReserveDownPrice,
    Conventional,
    Wind,
    Demand,
    ReserveUp,
    ReserveDown,
    EnergyWelfare,
    DayAheadWelfare,
    ShortfallCovered,
}

/// <summary>Sums over scenarios, hour by hour: the system's series, then each learner's profit and levers.</summary>
internal static class HourlyMeans
{
    private const int OfSystem = (int)HourlySeries.ShortfallCovered + 1;

    private static int PerLearner => 1 + Levers.All.Count;

    public static double[][] Create(TrialSetup trial, int hours) =>
        [.. Enumerable.Range(0, OfSystem + PerLearner * trial.Learners.Length).Select(_ => new double[hours])];

    /// <param name="profits">By learner.</param>
    public static void Add(double[][] sums, int offset, TrialSetup trial, HourSchedule schedule, Column energyPrice, Column imbalancePrice, Column[] profits, ColumnPool pool)
    {
        int count = pool.Count;
        void Sum(HourlySeries series, double total) => sums[(int)series][offset] += total;
        Sum(HourlySeries.EnergyPrice, energyPrice.Total(count));
        Sum(HourlySeries.ImbalancePrice, imbalancePrice.Total(count));
        Sum(HourlySeries.ReserveUpPrice, schedule.ReserveUpPrice.Total(count));
        Sum(HourlySeries.ReserveDownPrice, schedule.ReserveDownPrice.Total(count));
        for (int index = 0; index < schedule.Positions.Length; index++)
        {
            var bid = schedule.TrueBids[index];
            ref readonly var position = ref schedule.Positions[index];
            double energy = position.Energy.Total(count), up = position.ReserveUp.Total(count), down = position.ReserveDown.Total(count);
            double worth = (bid.IsProducer ? -1 : 1) * (bid.IsFlat ? bid.Price * energy : pool.Map(position.Energy, bid.AreaUpTo).Total(count));
            Sum(HourlySeries.Conventional + (int)bid.Kind, energy);
            Sum(HourlySeries.ReserveUp, up);
            Sum(HourlySeries.ReserveDown, down);
            Sum(HourlySeries.EnergyWelfare, worth);
            Sum(HourlySeries.DayAheadWelfare, worth - bid.ReserveUpPrice * up - bid.ReserveDownPrice * down);
            Sum(HourlySeries.ShortfallCovered, bid.Kind switch
            {
                ParticipantKind.Conventional => trial.Case.Source.Settlement.FreeBids ? Math.Clamp(count * bid.Quantity - energy, 0, count * bid.ReserveUp) : up,
                ParticipantKind.Wind => count * bid.Quantity - energy,
                _ => energy - position.Intended.Total(count),
            });
        }

        for (int learner = 0; learner < profits.Length; learner++)
        {
            Column[] own = [profits[learner], .. schedule.Levers[Array.IndexOf(trial.Adaptive, trial.Learners[learner])].All];
            for (int series = 0; series < own.Length; series++)
            {
                sums[OfSystem + PerLearner * learner + series][offset] += own[series].Total(count);
            }
        }
    }

    public static IReadOnlyDictionary<string, IReadOnlyList<double>> OfTheSystem(double[][] sums, int scenarios) =>
        Keys<HourlySeries>.All.Index().ToDictionary(key => key.Item, key => Means(sums[key.Index], scenarios));

    /// <summary>A learner's profit, and the levers that it moved.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<double>> OfLearner(double[][] sums, int learner, int scenarios) =>
        Levers.All.Select(Levers.KeyOf).Prepend("profit").Zip(sums.Skip(OfSystem + PerLearner * learner))
            .Where((series, place) => place == 0 || series.Second.Any(sum => sum != 0))
            .ToDictionary(series => series.First, series => Means(series.Second, scenarios));

    private static IReadOnlyList<double> Means(double[] sums, int scenarios) => [.. sums.Select(sum => Math.Round(sum / scenarios, 6) + 0.0)];
}
