namespace Windfall.Markets.Strategies;

/// <summary>A participant's levers for one period, across the scenarios of a tile.</summary>
/// <param name="All">In the order of <see cref="Lever"/>.</param>
internal readonly record struct LeverColumns(Column[] All)
{
    public static LeverColumns None { get; } = new(new Column[Levers.All.Count]);

    public Column this[Lever lever] => All[(int)lever];

    public static LeverColumns Only(Lever lever, Column values)
    {
        var all = new Column[Levers.All.Count];
        all[(int)lever] = values;
        return new(all);
    }

    public LeverColumns Plus(Levers levers, ColumnPool pool) =>
        levers == default ? this : new([.. All.Select((own, lever) => pool.Add(own, levers[(Lever)lever]))]);

    /// <summary>With the intraday auction's own levers added to those that they go with.</summary>
    public LeverColumns ForIntraday(ColumnPool pool)
    {
        Column[] all = [.. All];
        all[(int)Lever.Markup] = pool.Add(this[Lever.Markup], this[Lever.IntradayMarkup]);
        all[(int)Lever.Withhold] = pool.Add(this[Lever.Withhold], this[Lever.IntradayWithhold]);
        return new(all);
    }

    public Levers At(int scenario)
    {
        var levers = default(Levers);
        for (int lever = 0; lever < All.Length; lever++)
        {
            levers = All[lever].IsZero ? levers : levers.With((Lever)lever, All[lever][scenario]);
        }

        return levers;
    }
}
