using System.Runtime.CompilerServices;

namespace Windfall.Markets.Formulations.Networks;

/// <summary>
/// The DC flows that injections cause when each island is in balance, without a solver. Buses are eliminated one by one,
/// those with the fewest neighbours first, which keeps a grid sparse. Threads may share it.
/// </summary>
internal sealed class ShiftFactors
{
    /// <summary>Where reactances of opposite sign cancel to this share, rounding would decide the flows.</summary>
    private const double LeastPivot = 1e-3;

    private static readonly ConditionalWeakTable<Grid, ShiftFactors> Known = [];

    private readonly (int From, int To, double Susceptance)[] _branches;
    private readonly double[]?[] _ofLine;
    private readonly double[] _inversePivots;

    /// <summary>In the order of elimination: the share of a bus's injection that a neighbour takes over.</summary>
    private readonly (int Bus, int Neighbour, double Share)[] _steps;
    private readonly bool _settles = true;

    private ShiftFactors(Grid grid)
    {
        Islands = [.. new SpanningForest(grid).Islands.Select(buses => buses.ToArray())];
        IslandOfBus = new int[grid.Buses.Count];
        for (int island = 0; island < Islands.Length; island++)
        {
            Array.ForEach(Islands[island], bus => IslandOfBus[bus] = island);
        }

        Width = (Buses + 3) & ~3;
        _branches = new (int, int, double)[grid.Branches.Count];
        _ofLine = new double[]?[Lines];
        _inversePivots = new double[Buses];
        var links = Array.ConvertAll(IslandOfBus, _ => new Dictionary<int, double>());
        double[] negative = new double[Buses];
        for (int line = 0; line < Lines; line++)
        {
            var (_, from, to, reactance, _) = grid.Branches[line];
            _branches[line] = (from, to, 1 / reactance);
            Link(links, from, to, 1 / reactance);
            negative[from] -= Math.Min(1 / reactance, 0);
            negative[to] -= Math.Min(1 / reactance, 0);
        }

        List<(int, int, double)> steps = [];
        bool[] gone = new bool[Buses];
        for (int left = Buses; left > 0 && _settles; left--)
        {
            int bus = Loneliest(links, gone);
            gone[bus] = true;
            _settles = Eliminate(bus, negative[bus], links, steps);
        }

        _steps = [.. steps];
    }

    /// <summary>The buses of each island.</summary>
    public int[][] Islands { get; }

    public int[] IslandOfBus { get; }

    public int Buses => IslandOfBus.Length;

    public int Lines => _branches.Length;

    /// <summary>The length of a list by bus that is padded to a multiple of four.</summary>
    public int Width { get; }

    /// <returns>Null if injections may not settle the grid's flows: it has links, or its reactances cancel.</returns>
    public static ShiftFactors? Of(Grid grid) => grid.HasLinks ? null : OfLines(grid);

    /// <summary>Those of the lines alone, with links carrying nothing.</summary>
    /// <returns>Null if the reactances cancel.</returns>
    public static ShiftFactors? OfLines(Grid grid) =>
        Known.GetValue(grid, grid => new(grid)) is { _settles: true } factors ? factors : null;

    /// <summary>By bus, padded: the flow on the line for each MW injected. Few lines ever bind, so only those asked for are worked out.</summary>
    public double[] OfLine(int line)
    {
        if (Volatile.Read(ref _ofLine[line]) is not { } factors)
        {
            var (from, to, susceptance) = _branches[line];
            factors = new double[Width];
            factors[from] += susceptance;
            factors[to] -= susceptance;
            ToAngles(factors);
            Volatile.Write(ref _ofLine[line], factors);
        }

        return factors;
    }

    /// <summary>Whether the injections of each island add up to nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Balances(double[] injections, double tolerance)
    {
        bool balances = true;
        foreach (int[] island in Islands)
        {
            double sum = 0;
            foreach (int bus in island)
            {
                sum += injections[bus];
            }

            balances &= Math.Abs(sum) <= tolerance;
        }

        return balances;
    }

    /// <param name="injections">By bus. They are overwritten.</param>
    /// <param name="flows">By line.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flow(double[] injections, double[] flows)
    {
        ToAngles(injections);
        var branches = _branches;
        for (int line = 0; line < branches.Length; line++)
        {
            flows[line] = (injections[branches[line].From] - injections[branches[line].To]) * branches[line].Susceptance;
        }
    }

    private static void Link(Dictionary<int, double>[] links, int from, int to, double susceptance)
    {
        if (from != to && susceptance != 0)
        {
            links[from][to] = links[to][from] = links[from].GetValueOrDefault(to) + susceptance;
        }
    }

    private static int Loneliest(Dictionary<int, double>[] links, bool[] gone)
    {
        int best = -1;
        for (int bus = 0; bus < links.Length; bus++)
        {
            best = !gone[bus] && (best < 0 || links[bus].Count < links[best].Count) ? bus : best;
        }

        return best;
    }

    /// <summary>Replaces the star of lines around a bus by a mesh among its neighbours. An island's last bus has none, and keeps angle 0.</summary>
    /// <param name="negative">The size of its susceptances below zero, which parallel lines may have cancelled already.</param>
    private bool Eliminate(int bus, double negative, Dictionary<int, double>[] links, List<(int, int, double)> steps)
    {
        int[] neighbours = [.. links[bus].Keys];
        double pivot = 0, size = 0;
        foreach (int neighbour in neighbours)
        {
            (pivot, size) = (pivot + links[bus][neighbour], size + Math.Abs(links[bus][neighbour]));
            links[neighbour].Remove(bus);
        }

        for (int first = 0; first < neighbours.Length; first++)
        {
            double share = links[bus][neighbours[first]] / pivot;
            steps.Add((bus, neighbours[first], share));
            for (int second = 0; second < first; second++)
            {
                Link(links, neighbours[first], neighbours[second], share * links[bus][neighbours[second]]);
            }
        }

        _inversePivots[bus] = neighbours.Length == 0 ? 0 : 1 / pivot;
        return neighbours.Length == 0 || Math.Abs(pivot) > LeastPivot * Math.Max(size, negative);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToAngles(double[] byBus)
    {
        var (steps, inversePivots) = (_steps, _inversePivots);
        for (int step = 0; step < steps.Length; step++)
        {
            byBus[steps[step].Neighbour] += steps[step].Share * byBus[steps[step].Bus];
        }

        for (int bus = 0; bus < inversePivots.Length; bus++)
        {
            byBus[bus] *= inversePivots[bus];
        }

        for (int step = steps.Length - 1; step >= 0; step--)
        {
            byBus[steps[step].Bus] += steps[step].Share * byBus[steps[step].Neighbour];
        }
    }
}
