namespace Windfall.Markets.Experiments.Batches;

/// <summary>
/// One trial of a run, or one part of a table, as an amount of work. Costs are estimated microseconds for one row and period.
/// </summary>
/// <param name="StandingCost">However many scenarios share it.</param>
/// <param name="ScenarioCost">For each scenario.</param>
/// <param name="LeastPeriods">Periods are cut at multiples of this.</param>
/// <param name="MostPeriods">The most that a batch may hold, unless that is fewer than the least.</param>
internal readonly record struct Workload(int Rows, int Periods, double StandingCost, double ScenarioCost, int LeastPeriods, int MostPeriods)
{
    /// <summary>For periods that are cut although they are linked, and count from the start of the run.</summary>
    public HorizonCalendar? Horizons { get; init; }

    public double Standing => Rows * (Periods * StandingCost);

    public double PerScenario => Rows * (Periods * ScenarioCost);

    public double Cost(int scenarios) => Standing + PerScenario * scenarios;

    public IEnumerable<Interval> Split(int periods) => Horizons?.Split(new(0, Periods), periods) ?? new Interval(0, Periods).Split(periods);
}

/// <summary>Some workloads whole, or some rows and periods of one. Null stands for all of them.</summary>
internal sealed record Share(Interval Workloads, Interval? Rows = null, Interval? Periods = null);

/// <param name="Target">The estimated microseconds that a share of a range should take.</param>
/// <param name="WidestRange">The most scenarios whose figures fit in memory at once.</param>
/// <param name="NarrowestWholeRange">Fewer scenarios than this do not repay clearing everything again for them.</param>
internal sealed record CutLimits(double Target, double WidestRange, int NarrowestWholeRange)
{
    /// <summary>Whether all the scenarios must be one range.</summary>
    public bool KeepsScenariosTogether { get; init; }

    /// <summary>The most workloads in a share, by the scenarios of its range.</summary>
    public Func<int, int> MostWorkloads { get; init; } = _ => int.MaxValue;
}

/// <summary>
/// Cuts work that meets the same scenarios. Those are cut into ranges. Where a range is too much for one batch, or clearing
/// outweighs settling, each range is shared out further: by workloads, then by periods, and last by rows.
/// </summary>
internal sealed class Cuts
{
    public const int WidestSharedRange = 4096;

    private readonly Workload[] _work;
    private readonly CutLimits _limits;
    private readonly List<Share> _shares = [];

    public Cuts(Workload[] work, int scenarios, CutLimits limits)
    {
        _work = work;
        _limits = limits;
        double affordable = limits.Target / work.Sum(each => each.PerScenario);
        int narrowest = limits.KeepsScenariosTogether ? scenarios : Math.Min(scenarios, limits.NarrowestWholeRange);
        IsWhole = work.Sum(each => each.Standing) <= limits.Target / 2
            && affordable >= narrowest
            && Array.TrueForAll(work, each => each.Periods <= each.MostPeriods);

        double smallestPiece = work.Max(each => each.LeastPeriods * each.ScenarioCost);
        double range = Math.Min(limits.WidestRange, IsWhole ? affordable : Math.Min(WidestSharedRange, 2 * limits.Target / smallestPiece));
        RangeSize = range >= scenarios || limits.KeepsScenariosTogether ? scenarios : WorkSizes.FloorToPowerOfTwo(range);
        if (IsWhole)
        {
            _shares.Add(new(new(0, work.Length)));
        }
        else
        {
            ShareOut();
        }
    }

    /// <summary>Whether it is cut by scenarios alone.</summary>
    public bool IsWhole { get; }

    public int RangeSize { get; }

    /// <summary>Of each range, in order.</summary>
    public IReadOnlyList<Share> Shares => _shares;

    private void ShareOut()
    {
        // Of the last share, while further workloads may join it.
        double? openCost = null;
        foreach (var (index, work) in _work.Index())
        {
            double perRowAndPeriod = work.StandingCost + RangeSize * work.ScenarioCost;
            double cost = work.Rows * perRowAndPeriod * work.Periods;
            int affordablePeriods = (int)Math.Min(_limits.Target / (work.Rows * perRowAndPeriod), work.MostPeriods);
            int periods = Math.Min(Math.Max(affordablePeriods / work.LeastPeriods, 1) * work.LeastPeriods, work.Periods);
            int rows = (int)Math.Clamp(_limits.Target / (periods * perRowAndPeriod), 1, work.Rows);
            if (periods < work.Periods || rows < work.Rows)
            {
                _shares.AddRange(
                    from ownRows in new Interval(0, work.Rows).Split(rows)
                    from ownPeriods in work.Split(periods)
                    select new Share(new(index, 1), ownRows, ownPeriods));
                openCost = null;
            }
            else if (openCost + cost <= _limits.Target && _shares[^1].Workloads is var open
                && open.Count < _limits.MostWorkloads(RangeSize))
            {
                _shares[^1] = new(open with { Count = open.Count + 1 });
                openCost += cost;
            }
            else
            {
                _shares.Add(new(new(index, 1)));
                openCost = cost;
            }
        }
    }
}
