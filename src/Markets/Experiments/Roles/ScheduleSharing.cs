namespace Windfall.Markets.Experiments.Roles;

/// <summary>Turns one period's clearings of many trials into as few schedules as have to be settled.</summary>
/// <param name="lanes">As wide as the trials, if each gets a lane.</param>
internal sealed class ScheduleSharing(Assignment assignment, ColumnPool lanes)
{
    private const double Rounding = 1e-9;

    private readonly int[] _varying = [.. assignment.Sides.SelectMany(side => side.Members)];
    private readonly StageList _stages = assignment.Trial.Stages;

    /// <param name="period">All that the trials' schedules have in common.</param>
    public SharedSchedule[] Share(PeriodSchedule period, List<ClearedTrial> cleared)
    {
        if (assignment.HasLaneForEachTrial && cleared.Count > 0)
        {
            return [InLanes(period, cleared)];
        }

        List<SharedSchedule> shared = [];
        for (int first = 0, end = 1; first < cleared.Count; first = end++)
        {
            while (end < cleared.Count && SettleAlike(cleared[first], cleared[end]))
            {
                end++;
            }

            var (_, market, clearing) = cleared[first];
            var result = StageResultBuilder.Of(assignment.Case, period.TrueBids, market, clearing);
            shared.Add(new(period with { Offered = market, Stages = [result] }, TrialsOf(cleared, first, end)));
        }

        return [.. shared];
    }

    private static TableTrial[] TrialsOf(List<ClearedTrial> cleared, int first, int end)
    {
        var trials = new TableTrial[end - first];
        for (int place = 0; place < trials.Length; place++)
        {
            trials[place] = cleared[first + place].Trial;
        }

        return trials;
    }

    private static bool AreAlike(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        int same = 0;
        while (same < one.Length && same < other.Length && Math.Abs(one[same] - other[same]) <= Rounding)
        {
            same++;
        }

        return same == one.Length && same == other.Length;
    }

    private static bool AreAlike(Clearing one, Clearing other) =>
        one.OutcomePrices is null && other.OutcomePrices is null
        && AreAlike(one.Energy, other.Energy)
        && AreAlike(one.EnergyPrices, other.EnergyPrices)
        && AreAlike(one.ReserveUp, other.ReserveUp)
        && AreAlike(one.ReserveDown, other.ReserveDown)
        && AreAlike(one.Flows, other.Flows)
        && AreAlike(one.Charges, other.Charges)
        && AreAlike([one.ReserveUpPrice, one.ReserveDownPrice, one.Premium], [other.ReserveUpPrice, other.ReserveDownPrice, other.Premium]);

    private SharedSchedule InLanes(PeriodSchedule period, List<ClearedTrial> cleared)
    {
        var builder = new StageResultBuilder(assignment.Case, period.TrueBids, _varying, lanes);
        foreach (var (_, market, clearing) in cleared)
        {
            builder.Add(market, clearing);
        }

        return new(period with { Stages = [builder.Build()] }, TrialsOf(cleared, 0, cleared.Count), HasLaneForEach: true);
    }

    /// <summary>Whether two trials leave the same schedule, and the later stages the same offers.</summary>
    private bool SettleAlike(ClearedTrial one, ClearedTrial other) =>
        _stages.Allow(Shortcuts.UnitOffersEndDayAhead)
        && AreAlike(one.Clearing, other.Clearing)
        && Array.TrueForAll(_varying, index => OfferAlike(one.Market.Bids[index], other.Market.Bids[index]));

    private bool OfferAlike(Bid one, Bid other)
    {
        if (ReferenceEquals(one, other))
        {
            return true;
        }

        // The first bid takes over all of the second that no longer matters.
        var levelled = one with { Withheld = other.Withheld };
        if (one.Kind == ParticipantKind.Conventional)
        {
            bool offersReserve = one.ReserveUp + one.ReserveDown > 0;
            levelled = levelled with { Price = other.Price, Steps = other.Steps, Quantity = offersReserve ? one.Quantity : other.Quantity };
        }
        else if (one.Kind == ParticipantKind.Wind && _stages.Allow(Shortcuts.FarmOffersEndDayAhead))
        {
            levelled = levelled with
            {
                Price = other.Price,
                Quantity = other.Quantity,
                Limit = other.Limit,
                RangeDown = other.RangeDown,
                RangeUp = other.RangeUp,
            };
        }

        return levelled == other;
    }
}
