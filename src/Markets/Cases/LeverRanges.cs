namespace Windfall.Markets.Cases;

/// <summary>The values that a player or a learner may give its levers.</summary>
internal static class LeverRanges
{
    /// <summary>Its ranges in the game, or else ones that suit a farm under this design.</summary>
    public static IReadOnlyList<LeverRange> Of(PreparedCase prepared, int participant)
    {
        if (prepared.Source.Game.TryGetValue(prepared.Participants[participant].Id, out var given))
        {
            return [.. given.OrderBy(range => range.Lever)];
        }

        Bid[] bids = [.. Enumerable.Range(0, prepared.IsSteady ? 1 : prepared.Periods).Select(period => prepared.TrueBid(participant, period))];
        double reach = bids.Max(bid => Math.Max(2 * Math.Max(bid.RangeDown, bid.RangeUp), bid.Quantity / 4));
        double Room(Func<Bid, double> room) => Math.Ceiling(Math.Min(reach, bids.Max(room)));

        // A design that schedules wind up to its capacity feels only what is withheld from that.
        var withhold = prepared.Design.UsesOutcomes
            ? new LeverRange(Lever.Withhold, 0, Math.Ceiling(bids.Max(bid => Math.Min(bid.Capacity, bid.Capacity - bid.Quantity + reach))))
            : new LeverRange(Lever.Withhold, -Room(bid => bid.Capacity - bid.Quantity), Room(bid => bid.Quantity));
        return prepared.Design.ReadsRanges ? [new(Lever.ShrinkDown, -Room(bid => bid.Quantity - bid.RangeDown), Room(bid => bid.RangeDown)), withhold] : [withhold];
    }
}
