namespace Windfall.Markets.Formulations.Linking;

/// <summary>One participant's offers through a horizon, which its linking pieces tie together.</summary>
/// <param name="Offers">By period.</param>
internal sealed record OwnPeriods(LinearProgram Program, Offer[] Offers, PeriodLength Period)
{
    public int Index => Offers[0].Index;

    public int Count => Offers.Length;

    /// <summary>The first period's, for the terms that never change.</summary>
    public Bid Bid => Offers[0].Bid;

    public Offer this[int period] => Offers[period];
}
