namespace Windfall.Markets.Bids;

internal static class BidLists
{
    /// <summary>For loops that run in every scenario-hour, where indexing through the interface costs more than the work.</summary>
    public static ReadOnlySpan<Bid> Span(this IReadOnlyList<Bid> bids) => bids as Bid[] ?? [.. bids];
}
