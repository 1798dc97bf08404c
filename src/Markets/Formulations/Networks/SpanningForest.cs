namespace Windfall.Markets.Formulations.Networks;

/// <summary>A breadth-first tree over each island of a grid. Every line outside the trees closes one loop.</summary>
internal sealed class SpanningForest
{
    /// <summary>On a larger grid the loops through a tree grow so long that a solver spends most of its time factoring them.</summary>
    public const int MostBusesForTreeLoops = 200;

    private readonly Grid _grid;
    private readonly int[] _depth;
    private readonly int[] _branchToParent;
    private readonly List<IReadOnlyList<int>> _islands = [];

    /// <param name="overLinks">Whether links join islands. Such a forest has no use for loops.</param>
    public SpanningForest(Grid grid, bool overLinks = false)
    {
        _grid = grid;
        _depth = [.. grid.Buses.Select(_ => -1)];
        _branchToParent = [.. _depth];
        var neighbours = grid.Branches
            .SelectMany((branch, index) => new[] { (Bus: branch.From, Other: branch.To, Branch: index), (Bus: branch.To, Other: branch.From, Branch: index) })
            .Where(end => overLinks || !grid.Branches[end.Branch].IsLink)
            .ToLookup(end => end.Bus);
        foreach (int root in Enumerable.Range(0, _depth.Length).Where(bus => _depth[bus] < 0))
        {
            List<int> island = [root];
            _depth[root] = 0;
            for (int next = 0; next < island.Count; next++)
            {
                foreach (var (bus, other, branch) in neighbours[island[next]].Where(end => _depth[end.Other] < 0))
                {
                    (_depth[other], _branchToParent[other]) = (_depth[bus] + 1, branch);
                    island.Add(other);
                }
            }

            _islands.Add(island);
        }
    }

    /// <summary>The buses of each island.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Islands => _islands;

    /// <summary>By bus: the number of its island.</summary>
    public int[] IslandOfBus() =>
        [.. _islands.SelectMany((buses, island) => buses.Select(bus => (bus, island))).Order().Select(entry => entry.island)];

    /// <summary>Independent loops. A leg's direction is 1 along its branch and −1 against it.</summary>
    public IEnumerable<List<(int Branch, int Direction)>> Loops()
    {
        var closing = Enumerable.Range(0, _grid.Branches.Count).Except(_branchToParent).Where(branch => !_grid.Branches[branch].IsLink);
        return _depth.Length <= MostBusesForTreeLoops ? closing.Select(LoopClosedBy) : ShortLoops(closing);
    }

    /// <summary>Each branch closes the shortest loop through the trees and the branches before it, those nearest the roots first.</summary>
    private IEnumerable<List<(int Branch, int Direction)>> ShortLoops(IEnumerable<int> closing)
    {
        var laid = Array.ConvertAll(_depth, _ => new List<int>());
        void Lay(int branch)
        {
            laid[_grid.Branches[branch].From].Add(branch);
            laid[_grid.Branches[branch].To].Add(branch);
        }

        Array.ForEach(Array.FindAll(_branchToParent, branch => branch >= 0), Lay);
        foreach (int branch in closing.OrderBy(branch => _depth[_grid.Branches[branch].From] + _depth[_grid.Branches[branch].To]))
        {
            yield return [(branch, 1), .. ShortestPath(laid, _grid.Branches[branch].To, _grid.Branches[branch].From)];
            Lay(branch);
        }
    }

    /// <param name="laid">By bus: the branches that may be used.</param>
    private IEnumerable<(int Branch, int Direction)> ShortestPath(List<int>[] laid, int start, int end)
    {
        int Beyond(int branch, int bus) => _grid.Branches[branch].From + _grid.Branches[branch].To - bus;
        Dictionary<int, int> towardsEnd = new() { [end] = -1 };
        for (Queue<int> reached = new([end]); !towardsEnd.ContainsKey(start);)
        {
            int bus = reached.Dequeue();
            foreach (int branch in laid[bus].Where(branch => towardsEnd.TryAdd(Beyond(branch, bus), branch)))
            {
                reached.Enqueue(Beyond(branch, bus));
            }
        }

        for (int bus = start; bus != end; bus = Beyond(towardsEnd[bus], bus))
        {
            yield return (towardsEnd[bus], _grid.Branches[towardsEnd[bus]].From == bus ? 1 : -1);
        }
    }

    private List<(int Branch, int Direction)> LoopClosedBy(int closing)
    {
        List<(int, int)> loop = [(closing, 1)];
        var (head, tail) = (_grid.Branches[closing].To, _grid.Branches[closing].From);
        while (head != tail)
        {
            bool fromHead = _depth[head] >= _depth[tail];
            ref int bus = ref fromHead ? ref head : ref tail;
            var branch = _grid.Branches[_branchToParent[bus]];
            loop.Add((_branchToParent[bus], (branch.From == bus) == fromHead ? 1 : -1));
            bus = branch.From == bus ? branch.To : branch.From;
        }

        return loop;
    }
}
