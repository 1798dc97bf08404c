namespace Windfall.Markets.Balancers.Lines;

/// <summary>A variable of <see cref="LineSimplex"/>: MW added to a bus at a price, or the flow on a line.</summary>
internal struct LineOffer
{
    public int Bus;
    public double Price, Lower, Upper, Value;

    /// <summary>Whether it follows from the others. If not, it is at one of its bounds.</summary>
    public bool IsBasic, AtUpper;

    /// <summary>After a solve without a solution: how much of the gap each MW more of it would close.</summary>
    public double Help;

    public readonly double Bound => AtUpper ? Upper : Lower;

    public readonly bool IsInside(double margin) => Value > Lower + margin && Value < Upper - margin;
}
