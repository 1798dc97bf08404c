namespace Windfall.Markets.Experiments.Roles;

/// <summary>Sums over scenarios, period by period: the system's series, then each learner's profit and levers.</summary>
internal static class HourlyMeans
{
    private static int OfSystem => OutputKeys<PeriodFigure>.All.Length;

    private static int PerLearner => 1 + Levers.All.Count;

    public static double[][] Create(TrialSetup trial, int periods) =>
        [.. Enumerable.Range(0, OfSystem + PerLearner * trial.Learners.Length).Select(_ => new double[periods])];

    /// <param name="profits">By learner.</param>
    public static void Add(double[][] sums, int offset, TrialSetup trial, PeriodSchedule schedule, Column energyPrice, Column imbalancePrice, Column[] profits, ColumnPool pool)
    {
        var (count, hours) = (pool.Count, trial.Case.PeriodLength.Hours);
        void Sum(PeriodFigure series, double total) => sums[(int)series][offset] += total;
        Sum(PeriodFigure.EnergyPrice, energyPrice.Total(count));
        Sum(PeriodFigure.ImbalancePrice, imbalancePrice.Total(count));
        Sum(PeriodFigure.ReserveUpPrice, schedule.DayAhead.ReserveUpPrice.Total(count));
        Sum(PeriodFigure.ReserveDownPrice, schedule.DayAhead.ReserveDownPrice.Total(count));
        for (int index = 0; index < schedule.DayAhead.Positions.Length; index++)
        {
            var bid = schedule.TrueBids[index];
            ref readonly var position = ref schedule.DayAhead.Positions[index];
            double energy = position.Energy.Total(count), up = position.ReserveUp.Total(count), down = position.ReserveDown.Total(count);
            double worth = -bid.Sign * (bid.IsFlat ? bid.Price * energy : pool.Map(position.Energy, bid.AreaUpTo).Total(count));
            Sum(KindAccounts.Of(bid).Series, KindAccounts.Of(bid).SignInSeries(bid) * energy);
            Sum(PeriodFigure.ReserveUp, up);
            Sum(PeriodFigure.ReserveDown, down);
            Sum(PeriodFigure.EnergyWelfare, worth * hours);
            Sum(PeriodFigure.DayAheadWelfare, (worth - bid.ReserveUpPrice * up - bid.ReserveDownPrice * down - position.CommitmentCost.Total(count)) * hours);
            var room = FreeRoom(trial.Case, schedule, index);
            Sum(PeriodFigure.ShortfallCovered, KindAccounts.Of(bid).ShortfallCovered(bid, schedule.Latest.Positions[index], room, count));
        }

        for (int learner = 0; learner < profits.Length; learner++)
        {
            Column[] own = [profits[learner], .. schedule.Adaptive[Array.IndexOf(trial.Adaptive, trial.Learners[learner])].Levers.All];
            for (int series = 0; series < own.Length; series++)
            {
                sums[OfSystem + PerLearner * learner + series][offset] += own[series].Total(count);
            }
        }
    }

    public static void AddLaterStages(double[][] sums, int offset, PeriodEntries entries)
    {
        for (var series = PeriodFigure.IntradayPrice; series <= PeriodFigure.ImbalanceBeforeReactions; series++)
        {
            var figure = !Has(entries.Case, series) ? 0 : series switch
            {
                PeriodFigure.IntradayPrice or PeriodFigure.IntradayVolume when entries.Case.Source.Intraday is null => 0,
                PeriodFigure.IntradayPrice => IntradayStage.PriceOf(entries),
                PeriodFigure.IntradayVolume => IntradayStage.VolumeOf(entries),
                PeriodFigure.RedispatchVolume => entries.Schedule.Latest.RedispatchVolume,
                PeriodFigure.ImbalanceVolume => entries.Pool.Abs(entries.Delivery.Net),
                _ => entries.VolumeBeforeReactions,
            };
            sums[(int)series][offset] += figure.Total(entries.Pool.Count);
        }
    }

    public static IReadOnlyDictionary<string, IReadOnlyList<double>> OfTheSystem(double[][] sums, PreparedCase prepared) =>
        OutputKeys<PeriodFigure>.All.Index().Where(key => Has(prepared, (PeriodFigure)key.Index))
            .ToDictionary(key => key.Item, key => Means(sums[key.Index], prepared.Scenarios));

    /// <summary>A learner's profit, and the levers that it moved.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<double>> OfLearner(double[][] sums, int learner, int scenarios) =>
        Levers.All.Select(Levers.KeyOf).Prepend("profit").Zip(sums.Skip(OfSystem + PerLearner * learner))
            .Where((series, place) => place == 0 || series.Second.Any(sum => sum != 0))
            .ToDictionary(series => series.First, series => Means(series.Second, scenarios));

    private static bool Has(PreparedCase prepared, PeriodFigure series) => series switch
    {
        PeriodFigure.Storage or PeriodFigure.Blocks => prepared.IsLinked,
        PeriodFigure.IntradayPrice or PeriodFigure.IntradayVolume => prepared.InSweep.Intraday,
        PeriodFigure.RedispatchVolume => prepared.InSweep.Redispatch,
        PeriodFigure.ImbalanceVolume => prepared.InSweep is { LeavesSchedules: true } or { Intraday: true } or { Redispatch: true },
        PeriodFigure.ImbalanceBeforeReactions => prepared.InSweep.Reactions,
        _ => true,
    };

    /// <summary>Where bids vary, the ramps of the tile's first scenario stand for all.</summary>
    private static double FreeRoom(PreparedCase prepared, PeriodSchedule schedule, int index) =>
        prepared.Source.Settlement.FreeBids ? schedule.Latest.At(0).Clearing.RampRoom?.Up[index] ?? double.PositiveInfinity : 0;

    private static IReadOnlyList<double> Means(double[] sums, int scenarios) => [.. sums.Select(sum => Math.Round(sum / scenarios, 6) + 0.0)];
}
