namespace Windfall.Markets.Games.Payoffs;

/// <summary>
/// Counts estimated microseconds, which bound a search as no clock may. A search reads it only while nothing else charges it.
/// </summary>
internal sealed class WorkMeter
{
    private long _spent;

    public double Spent => Interlocked.Read(ref _spent);

    public void Charge(double microseconds) => Interlocked.Add(ref _spent, (long)microseconds);
}
