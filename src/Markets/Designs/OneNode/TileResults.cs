using System.Runtime.CompilerServices;

namespace Windfall.Markets.Designs.OneNode;

/// <summary>
/// Collects a walk's results over a tile. Units and demand are looked at again only if one of their levels has been
/// near the margin.
/// </summary>
internal sealed class TileResults(MeritOrderWalk walk, ColumnPool pool)
{
    private readonly List<int> _nearMargin = [];
    private readonly bool[] _isListed = new bool[walk.Stack.LevelsOfBid.Length];
    private readonly Column[] _energy = new Column[walk.Stack.LevelsOfBid.Length];
    private Column _price;
    private int _lowest;
    private int _highest;

    public Column Price => _price;

    /// <summary>By bid.</summary>
    public Column[] Energy() => _energy;

    /// <summary>Takes the walk's results as those of the eight scenarios from <paramref name="at"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int at)
    {
        if (at == 0)
        {
            (_lowest, _highest) = (walk.Lowest, walk.Lowest - 1);
            for (int bid = 0; bid < _energy.Length; bid++)
            {
                _energy[bid].Set(0, walk.EnergyOf(bid)[0], pool);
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

        _price.Set(at, walk.Price(), pool);
        foreach (ref readonly var farm in walk.Stack.Farms.AsSpan())
        {
            _energy[farm.Bid].Set(at, walk.EnergyOf(farm), pool);
        }

        foreach (int bid in _nearMargin)
        {
            _energy[bid].Set(at, walk.EnergyOf(bid), pool);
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
}
