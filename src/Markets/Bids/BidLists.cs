namespace Windfall.Markets.Bids;

internal static class BidLists
{
    /// <summary>For loops that run in every scenario-period, where indexing through the interface costs more than the work.</summary>
    public static ReadOnlySpan<Bid> Span(this IReadOnlyList<Bid> bids) => bids as Bid[] ?? [.. bids];

    /// <inheritdoc cref="Span(IReadOnlyList{Bid})"/>
    public static ReadOnlySpan<PriceStep> Span(this IReadOnlyList<PriceStep> steps) => steps as PriceStep[] ?? [.. steps];

    public static bool HasSteppedDemand(this IReadOnlyList<Bid> bids)
    {
        foreach (var bid in bids.Span())
        {
            if (bid.Steps is not null && !bid.Sells)
            {
                return true;
            }
        }

        return false;
    }
}
