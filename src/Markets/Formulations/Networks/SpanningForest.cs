namespace Windfall.Markets.Formulations.Networks;

/// <summary>A breadth-first tree over each island of a grid. Every branch outside the trees closes one loop.</summary>
internal sealed class SpanningForest
{
    private readonly Grid _grid;
    private readonly int[] _depth;
    private readonly int[] _branchToParent;
    private readonly List<IReadOnlyList<int>> _islands = [];

    public SpanningForest(Grid grid)
    {
        _grid = grid;
        _depth = [.. grid.Buses.Select(_ => -1)];
        _branchToParent = [.. _depth];
        var neighbours = grid.Branches
            .SelectMany((branch, index) => new[] { (Bus: branch.From, Other: branch.To, Branch: index), (Bus: branch.To, Other: branch.From, Branch: index) })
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

    /// <summary>Independent loops. A leg's direction is 1 along its branch and −1 against it.</summary>
    public IEnumerable<List<(int Branch, int Direction)>> Loops() =>
        Enumerable.Range(0, _grid.Branches.Count).Except(_branchToParent).Select(LoopClosedBy);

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
