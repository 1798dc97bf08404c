namespace Windfall.Markets.Uncertainty;

/// <summary>A distribution that draws its participants together rather than through z. Periods index the series.</summary>
internal interface IJointDistribution
{
    bool Covers(int participant);

    /// <summary>Sets the output or demand of each participant that it covers.</summary>
    void Draw(int period, Interval scenarios, RandomStream random, Column[] values, ColumnPool pool);

    /// <summary>Values that give a covered participant's mean and its expected imbalance in each direction.</summary>
    IEnumerable<(double Probability, double Value)> Support(int participant, int period);

    /// <summary>The furthest that the net injection of those it covers can fall below their forecasts.</summary>
    double DeepestShortfall(int period);
}
