using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement.Kinds;

/// <summary>What one kind of participant really does in a period, and what that costs it or is worth to it.</summary>
internal abstract class KindAccounts
{
    /// <summary>In the order of <see cref="ParticipantKind"/>.</summary>
    private static readonly KindAccounts[] ByKind = [new UnitAccounts(), new FarmAccounts(), new DemandAccounts(), new StorageAccounts(), new BlockAccounts()];

    /// <summary>The series of the results that its scheduled energy counts in.</summary>
    public abstract PeriodFigure Series { get; }

    public static KindAccounts Of(Bid bid) => ByKind[(int)bid.Kind];

    /// <summary>−1 if it counts against the others of its series.</summary>
    public virtual double SignInSeries(Bid truth) => 1;

    /// <summary>What it produces or takes before the TSO steps in.</summary>
    /// <param name="weather">Its available output or whole demand, if that is uncertain. For a unit, 1 where it is out.</param>
    public virtual Column Actual(Bid truth, in Position position, Column weather, ColumnPool pool) => position.Energy;

    /// <summary>Enters its true costs and values. What it is paid is for the stages to say.</summary>
    public abstract void Enter(PeriodEntries period, int index, RunningTotals totals);

    public virtual void AddLostLoad(PeriodEntries period, int index, ref ColumnSum lost)
    {
    }

    /// <summary>Summed over scenarios: how far it lets the others fall short of their forecasts before load is shed.</summary>
    /// <param name="freeRoom">The most up reserve that could be activated without having been bought.</param>
    public abstract double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void EnterReserveCost(PeriodEntries period, int index, RunningTotals totals)
    {
        var bid = period.Schedule.TrueBids[index];
        ref readonly var position = ref period.Schedule.Latest.Positions[index];
        if (!position.ReserveUp.IsZero || !position.ReserveDown.IsZero)
        {
            totals.Value(index, -bid.ReserveUpPrice, position.ReserveUp);
            totals.Value(index, -bid.ReserveDownPrice, position.ReserveDown);
        }
    }

    /// <summary>Books the area under its true curve: a value if it buys, a cost if it sells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void ValueAlongCurve(PeriodEntries period, int index, Column energy, RunningTotals totals)
    {
        var bid = period.Schedule.TrueBids[index];
        if (bid.IsFlat)
        {
            totals.Value(index, -bid.Sign * bid.Price, energy);
        }
        else
        {
            totals.Value(index, -bid.Sign, period.Pool.AreaUpTo(bid, energy));
        }
    }
}
