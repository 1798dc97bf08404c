using static Windfall.Markets.Experiments.DayAhead;

namespace Windfall.Markets.Experiments;

/// <summary>What a report shows of a run's first standing clearing.</summary>
internal static class FirstClearing
{
    /// <summary>The curves of the first period and where they were cleared, and if periods are linked the first horizon's schedule.</summary>
    public static MeritOrder Describe(PreparedCase prepared, PeriodSchedule[] standing)
    {
        var (market, clearing) = standing[0].DayAhead.At(0);
        IEnumerable<MeritStep> Steps(bool sellers) => market.Bids.Where(bid => bid.Sells == sellers && bid.Store is null)
            .SelectMany(bid => bid.Curve().Where(step => step.Quantity > 0).Select(step => new MeritStep(bid.Id, step.Quantity, step.Price)));
        return new(
            [.. Steps(sellers: true).OrderBy(step => step.Price)],
            [.. Steps(sellers: false).OrderByDescending(step => step.Price)],
            Total(market, clearing.Energy, bid => bid.Sells && bid.Store is null),
            PriceOf(standing[0]))
        { Horizon = prepared.IsLinked ? ScheduleOf([.. standing.Take(prepared.Horizons.EndOf(0))]) : null };
    }

    private static double PriceOf(PeriodSchedule schedule) =>
        PeriodEntries.MeanPrice(schedule.DayAhead.Prices, schedule.TrueBids, new ColumnPool()).Constant + 0.0;

    private static HorizonSchedule ScheduleOf(PeriodSchedule[] periods)
    {
        Dictionary<string, IReadOnlyList<double>> ById(Func<Bid, bool> has, Func<Bid, int, Clearing, double> figure) => periods[0].TrueBids.Index().Where(bid => has(bid.Item))
            .ToDictionary(bid => bid.Item.Id, IReadOnlyList<double> (bid) =>
                Array.ConvertAll(periods, period => Rounded(figure(bid.Item, bid.Index, period.DayAhead.At(0).Clearing))));
        return new(
            ById(_ => true, (bid, index, clearing) => bid.Sign * clearing.Energy[index]),
            ById(bid => bid.Unit is { IsCommitted: true }, (_, index, clearing) => clearing.On?[index] == false ? 0 : 1),
            ById(bid => bid.Store is not null, (_, index, clearing) => clearing.Levels![index]),
            Array.ConvertAll(periods, period => Rounded(PriceOf(period))));
    }
}
