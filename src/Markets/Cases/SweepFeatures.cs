namespace Windfall.Markets.Cases;

/// <summary>What any point of a sweep has. Every point then reports those figures, so that they can be compared.</summary>
/// <param name="LeavesSchedules">Whether anybody trips, reacts or has its level tracked.</param>
internal readonly record struct SweepFeatures(bool Intraday, bool Redispatch, bool Reactions, bool LeavesSchedules)
{
    public static SweepFeatures Of(Study study)
    {
        bool Any(Func<MarketCase, bool> has) => study.Points.Any(point => has(point.Case));

        bool reacts = Any(source => source.Uses(Lever.React));
        return new(
            Any(source => source.Intraday is not null),
            Any(source => source.Redispatches),
            reacts,
            reacts || Any(source => source.Settlement.StoreLevels == StoreLevelRule.Tracked
                || source.Conventional.Any(unit => unit.TripRate > 0)));
    }
}
