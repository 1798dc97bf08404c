using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>What is kept of a participant in each period.</summary>
internal enum MemberFigure
{
    Profit,

    /// <summary>MWh sold day ahead, or as a negative number bought.</summary>
    Sold,

    /// <summary>Day ahead, at its bus.</summary>
    Price,

    /// <summary>On day-ahead energy.</summary>
    Margin,

    /// <summary>MWh, by redispatch.</summary>
    MovedUp,

    /// <inheritdoc cref="MovedUp"/>
    MovedDown,

    /// <summary>What it receives for being moved.</summary>
    PaidForMoves,
}

/// <param name="Members">By participant that is broken down, then <see cref="MemberFigure"/>.</param>
/// <param name="Full">By line that is: in how many scenarios.</param>
internal sealed record PeriodBreakdown(
    [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Members, SortedDictionary<int, double> Full)
{
    public const int PerMember = (int)MemberFigure.PaidForMoves + 1;
}

/// <summary>Where and when the profits of a table's row arise. All are sums over scenarios.</summary>
/// <param name="Prices">By bus, over all periods.</param>
/// <param name="Sources">By participant that is broken down, then <see cref="GainSource"/>. All its energy margin is under volume.</param>
internal sealed record Breakdown(
    [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Prices,
    [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Sources,
    SortedDictionary<int, PeriodBreakdown> Periods)
{
    public const int PerMember = (int)GainSource.Other + 1;

    public static Breakdown Empty(int buses, int members) => new(new double[buses], new double[members * PerMember], []);

    public PeriodBreakdown At(int period)
    {
        if (!Periods.TryGetValue(period, out var known))
        {
            known = Periods[period] = new(new double[Sources.Length / PerMember * PeriodBreakdown.PerMember], []);
        }

        return known;
    }

    public void Add(Breakdown further)
    {
        RowArithmetic.AddMultiple(Prices, further.Prices, 1);
        RowArithmetic.AddMultiple(Sources, further.Sources, 1);
        foreach (var (period, added) in further.Periods)
        {
            var own = At(period);
            RowArithmetic.AddMultiple(own.Members, added.Members, 1);
            foreach (var (line, scenarios) in added.Full)
            {
                own.Full[line] = own.Full.GetValueOrDefault(line) + scenarios;
            }
        }
    }
}
