namespace Windfall.Markets.Games;

/// <summary>How far the search for an equilibrium at one point has got.</summary>
/// <param name="Point">Counted from 0.</param>
/// <param name="Round">Rounds of best responses and steps of mixing that have ended.</param>
/// <param name="LargestRegret">In the last of them, as a share of what is allowed.</param>
/// <param name="EffortUsed">As a share of all that the point may take.</param>
internal sealed record GameProgress(int Point, int Round, double? LargestRegret, double EffortUsed);

/// <summary>Where searches say how far they are. It is for displays only, since what it shows depends on the clock.</summary>
internal sealed class ProgressBoard
{
    private readonly SortedDictionary<int, (WorkMeter Work, int Round, double? Regret)> _underWay = [];

    /// <summary>Of the first point that is under way.</summary>
    public GameProgress? Current
    {
        get
        {
            lock (_underWay)
            {
                return _underWay.Select(point => Describe(point.Key, point.Value.Work, point.Value.Round, point.Value.Regret))
                    .FirstOrDefault();
            }
        }
    }

    public void Begin(int point, WorkMeter work)
    {
        lock (_underWay)
        {
            _underWay[point] = (work, 0, null);
        }
    }

    public void Note(int point, int round, double largestRegret)
    {
        lock (_underWay)
        {
            _underWay[point] = (_underWay[point].Work, round, largestRegret);
        }
    }

    public void End(int point)
    {
        lock (_underWay)
        {
            _underWay.Remove(point);
        }
    }

    private static GameProgress Describe(int point, WorkMeter work, int round, double? regret) =>
        new(point, round, regret, Math.Min(work.Spent / work.Limit, 1));
}
