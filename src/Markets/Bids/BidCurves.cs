using System.Runtime.CompilerServices;

namespace Windfall.Markets.Bids;

/// <summary>What a producer offers of one reserve product.</summary>
internal readonly record struct ReserveOffer(double Limit, double Price, double ActivationPrice);

/// <summary>A bid's curve and limits, read without allocating. A slope has become steps by now.</summary>
internal static class BidCurves
{
    extension(Bid bid)
    {
        public int StepCount => bid.Steps is null ? 1 : bid.Steps.Span().Length;

        /// <summary>Must-run, as far as it is offered.</summary>
        public double LeastEnergy => bid.MustRun < bid.Quantity ? bid.MustRun : bid.Quantity;

        /// <summary>What a farm says that it can surely deliver (m − n).</summary>
        public double Assured => Math.Max(bid.Quantity - bid.RangeDown, 0);

        public ReserveOffer Reserve(ReserveProduct product) => product == ReserveProduct.ReserveUp
            ? new(bid.ReserveUp, bid.ReserveUpPrice, bid.ActivationUpPrice)
            : new(bid.ReserveDown, bid.ReserveDownPrice, bid.ActivationDownPrice);

        /// <summary>One step of <see cref="Bid.Curve"/>.</summary>
        public PriceStep Step(int index) => bid.Steps is null ? new(bid.Quantity, bid.Price) : bid.Steps.Span()[index];

        /// <summary>The price of one step. Most bids are flat, and that case is inlined.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double PriceOf(int step) => bid.Steps is null ? bid.Price : bid.Steps.Span()[step].Price;

        /// <summary>Where a step begins and ends on the bid's energy axis, above must-run.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double From, double To) Stretch(int index) => bid.Steps is null ? (bid.LeastEnergy, bid.Quantity) : StretchOfCurve(bid, bid.Steps.Span(), index);
    }

    /// <summary>The first MW of a curve, at other prices. It keeps its number of steps.</summary>
    public static PriceStep[] Cheapest(this IReadOnlyList<PriceStep> steps, double quantity, Func<double, double> reprice)
    {
        var kept = new PriceStep[steps.Count];
        for (int step = 0; step < kept.Length; step++)
        {
            kept[step] = new(Math.Min(steps[step].Quantity, quantity), reprice(steps[step].Price));
            quantity -= kept[step].Quantity;
        }

        return kept;
    }

    private static (double From, double To) StretchOfCurve(Bid bid, ReadOnlySpan<PriceStep> steps, int index)
    {
        double start = 0;
        for (int before = 0; before < index; before++)
        {
            start += steps[before].Quantity;
        }

        double least = bid.LeastEnergy, end = index == steps.Length - 1 ? bid.Quantity : start + steps[index].Quantity;
        return (index == 0 ? least : Math.Max(start, least), Math.Max(end, least));
    }
}
