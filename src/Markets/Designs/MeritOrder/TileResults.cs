using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Windfall.Markets.Columns;

namespace Windfall.Markets.Designs.MeritOrder;

/// <summary>
/// Collects a walk's results over a tile. A column stays a constant until some scenario differs, and units and demand
/// are looked at again only if one of their levels has been near the margin.
/// </summary>
internal sealed class TileResults(MeritOrderWalk walk, ColumnPool pool)
{
    private readonly List<int> _nearMargin = [];
    private readonly bool[] _isListed = new bool[walk.Stack.LevelsOfBid.Length];
    private Column _price;
    private int _lowest;
    private int _highest;

    public Column[] Energy { get; } = new Column[walk.Stack.LevelsOfBid.Length];

    public Column Price => _price;

    /// <summary>Takes the walk's results as those of the eight scenarios from <paramref name="at"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int at)
    {
        var price = walk.Price();
        if (at == 0)
        {
            (_price, _lowest, _highest) = (price.ToScalar(), walk.Lowest, walk.Lowest - 1);
            for (int bid = 0; bid < Energy.Length; bid++)
            {
                Energy[bid] = walk.EnergyOf(bid).ToScalar();
            }
        }

        while (_lowest > walk.Lowest)
        {
            Watch(--_lowest);
        }

        while (_highest < walk.Highest)
        {
            Watch(++_highest);
        }

        Write(ref _price, at, price);
        foreach (ref readonly var farm in walk.Stack.Farms.AsSpan())
        {
            Write(ref Energy[farm.Bid], at, walk.EnergyOf(farm));
        }

        foreach (int bid in _nearMargin)
        {
            Write(ref Energy[bid], at, walk.EnergyOf(bid));
        }
    }

    private void Watch(int level)
    {
        foreach (var (bid, _) in walk.Stack.Ladder.Levels[level].Steps)
        {
            if (!_isListed[bid] && walk.Stack.FarmOf(bid) < 0)
            {
                _isListed[bid] = true;
                _nearMargin.Add(bid);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(ref Column column, int at, Vector512<double> values)
    {
        if (column.IsConstant)
        {
            if (Vector512.EqualsAll(values, Vector512.Create(column.Constant)))
            {
                return;
            }

            column = Spread(column.Constant, at);
        }

        values.CopyTo(column.Values[at..]);
    }

    /// <summary>A column that has varied is written for every later scenario.</summary>
    private Column Spread(double constant, int known)
    {
        var column = pool.Rent();
        column.Values[..known].Fill(constant);
        return column;
    }
}
