namespace Windfall.Markets.Designs.TwoStage;

/// <summary>Charges a period's welfare with its expected balancing cost. It is loaded once, for the bids that it was made with.</summary>
internal interface IExpectedBalancing : IPiece
{
    double Cost(LpSolution optimum);

    /// <summary>By outcome of <see cref="WeighedOutcomes.All"/>, then by bus.</summary>
    double[][] Prices(LpSolution optimum);
}
