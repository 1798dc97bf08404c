namespace Windfall.Markets.Games.Payoffs;

/// <summary>
/// Counts estimated microseconds, which bound a search as no clock may. A search reads it only while nothing else charges it,
/// so those that run at once each get a part of their own.
/// </summary>
/// <param name="whole">It is charged too.</param>
internal sealed class WorkMeter(double limit = double.PositiveInfinity, WorkMeter? whole = null)
{
    private long _spent;

    public double Limit => limit;

    public double Spent => Interlocked.Read(ref _spent);

    public double Left => Math.Max(limit - Spent, 0);

    public void Charge(double microseconds)
    {
        Interlocked.Add(ref _spent, (long)microseconds);
        whole?.Charge(microseconds);
    }

    public WorkMeter Part(double microseconds) => new(microseconds, this);
}
