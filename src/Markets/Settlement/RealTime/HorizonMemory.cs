namespace Windfall.Markets.Settlement.RealTime;

/// <summary>What real time carries from one linked period to the next, for one trial in one tile. Each horizon starts afresh.</summary>
/// <param name="pool">Its columns must last to the end of the horizon.</param>
internal sealed class HorizonMemory(ColumnPool pool)
{
    private readonly Dictionary<(int Participant, Carried What), Column> _columns = [];
    private readonly Dictionary<int, (double Lowest, double Highest)> _outsidePrices = [];

    public enum Carried
    {
        /// <summary>A store's real MWh less those scheduled.</summary>
        LevelGap,

        /// <summary>What a unit really put in.</summary>
        Output,

        /// <summary>1 if its ramps count from that, since it was on and not out.</summary>
        WasRunning,
    }

    /// <summary>Zero at the start of a horizon.</summary>
    public Column this[int participant, Carried what]
    {
        get => _columns.GetValueOrDefault((participant, what));
        set
        {
            var known = this[participant, what];
            if (known.IsConstant && !value.IsConstant)
            {
                known = pool.Rent();
            }

            if (!known.IsConstant)
            {
                ColumnArithmetic.Fill<ColumnArithmetic.Difference>(known, pool.Count, value, default, default);
            }

            _columns[(participant, what)] = known.IsConstant ? value : known;
        }
    }

    /// <returns>The range of those that it has been shown for this store.</returns>
    public (double Lowest, double Highest) NoteOutsidePrice(int store, double price)
    {
        var (lowest, highest) = _outsidePrices.GetValueOrDefault(store, (price, price));
        return _outsidePrices[store] = (Math.Min(lowest, price), Math.Max(highest, price));
    }
}
