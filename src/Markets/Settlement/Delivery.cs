using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>What participants do in a period, real or believed, before the TSO steps in.</summary>
/// <param name="Actual">By participant: what a unit or store puts in, a farm's available output, or what a consumer takes.</param>
/// <param name="Imbalance">By participant: actual less scheduled injection.</param>
/// <param name="Net">The system's imbalance (I).</param>
internal sealed record Delivery(Column[] Actual, Column[] Imbalance, Column Net)
{
    /// <summary>An imbalance below this many MW is a solver's rounding, and counts as none.</summary>
    public const double Noise = 1e-6;

    /// <summary>By participant: the part of a consumer's actual demand that was served only in real time. Null if there is none.</summary>
    public Column[]? Late { get; private init; }

    /// <summary>How units, farms and stores left their schedules. Null if none can trip, react or run empty.</summary>
    public Departures? Departures { get; init; }

    /// <param name="weather">By participant: available output, whole demand, or 1 for a unit that is out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Delivery Of(PeriodSchedule schedule, Column[] weather, ColumnPool pool)
    {
        var (actual, imbalance, net) = (new Column[weather.Length], new Column[weather.Length], default(ColumnSum));
        for (int index = 0; index < weather.Length; index++)
        {
            var bid = schedule.TrueBids[index];
            ref readonly var position = ref schedule.Latest.Positions[index];
            actual[index] = KindAccounts.Of(bid).Actual(bid, position, weather[index], pool);
            imbalance[index] = bid.Sells ? pool.Subtract(actual[index], position.Energy) : pool.Subtract(position.Energy, actual[index]);
            net.Add(imbalance[index], pool);
        }

        return new(actual, imbalance, net.Value(pool));
    }

    /// <summary>With demand served that the day-ahead market had left. What a consumer gets is its imbalance.</summary>
    /// <param name="late">By participant.</param>
    public Delivery Serving(Column[] late, ColumnPool pool) => this with
    {
        Actual = [.. Actual.Zip(late, pool.Add)],
        Imbalance = [.. Imbalance.Zip(late, pool.Subtract)],
        Net = late.Aggregate(Net, pool.Subtract),
        Late = late,
    };
}

/// <summary>What trips, reactions and stores' real levels leave to the TSO. Arrays are by participant.</summary>
/// <param name="Out">1 for a unit that is out.</param>
/// <param name="RoomUp">How much further the TSO can move a unit or store, of those that <see cref="RealTimeRoles.Movers"/> names.</param>
/// <param name="Reactions">The net MW by which reactions changed the system's imbalance.</param>
/// <param name="Upset">Above zero where anybody tripped, reacted or missed its schedule for its level.</param>
internal sealed record Departures(Column[] Out, Column[] RoomUp, Column[] RoomDown, Column Reactions, Column Upset);

/// <summary>How the TSO met a period's imbalance.</summary>
/// <param name="Delivery">With the demand that was served late.</param>
/// <param name="Prices">By bus.</param>
/// <param name="OutsideCost">What is paid to nobody in the model: for trade outside, or for dumping.</param>
/// <param name="Activated">By participant: up less down; null if nothing is ever activated.</param>
/// <param name="Curtailed">By participant: wind spilled or load shed; null likewise.</param>
internal sealed record Response(Delivery Delivery, Column[] Prices, Column Cost, Column OutsideCost, Column[]? Activated = null,
    Column[]? Curtailed = null)
{
    /// <summary>By tracked store, at the end of a horizon: what its real level is worth beyond the scheduled one, as a rate.</summary>
    public Column[]? LevelsMadeGood { get; init; }

    /// <summary>Whether activation would have emptied or overfilled a store whose level is not tracked.</summary>
    public bool StrainsStore { get; init; }
}
