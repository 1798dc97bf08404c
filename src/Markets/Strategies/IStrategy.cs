namespace Windfall.Markets.Strategies;

/// <summary>All that a participant may know when it bids. Realisations are not part of it.</summary>
/// <param name="Hour">The hour of the run, counted from 0.</param>
/// <param name="TrueBid">What it would bid if it were truthful.</param>
/// <param name="TruthfulSchedule">Its schedule when every adaptive participant bids truthfully (q0).</param>
/// <param name="TruthfulPrice">The price at its bus in that clearing.</param>
/// <param name="BelievedOutput">Its output or demand as far as its foresight shows it.</param>
/// <param name="BelievedImbalanceOfOthers">Everyone else's believed imbalance against that clearing (J).</param>
/// <param name="Random">A uniform number between 0 and 1, fixed by the seed, scenario, hour and participant.</param>
public readonly record struct BiddingContext(
    int Hour, Bid TrueBid, double TruthfulSchedule, double TruthfulPrice, double BelievedOutput, double BelievedImbalanceOfOthers, double Random);

/// <summary>A way of bidding. Each scenario has its own instance, which sees the hours in order.</summary>
public interface IStrategy
{
    Levers Bid(in BiddingContext context);

    /// <summary>Tells it what it earned in a period that it bid for. Where periods are linked, it bids for a whole horizon and then hears of each period in turn.</summary>
    void Observe(double profit)
    {
    }
}
