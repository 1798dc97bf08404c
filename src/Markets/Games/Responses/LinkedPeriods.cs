namespace Windfall.Markets.Games.Responses;

/// <summary>
/// Improves a move over periods that cannot be searched apart: by single periods, and by runs of them, since a store or a ramp can
/// absorb a change in any one.
/// </summary>
internal sealed class LinkedPeriods(Deviations deviations)
{
    /// <summary>After these, only periods that the last one changed are searched again.</summary>
    private const int FullPasses = 2;

    /// <summary>As a share of a lever's range.</summary>
    private const double LeastChange = 0.01;

    private const int MovesOfFullSearch = 100;

    /// <summary>The estimated microseconds that a pass of full searches may take.</summary>
    private const double WorkOfPass = 30e6;

    /// <summary>The estimated microseconds of one look at the runs.</summary>
    private const double WorkOfRuns = 2e6;

    /// <summary>A run is first tried at so many even steps along each line, and beside as many breakpoints.</summary>
    private const int StepsOfRun = 4;

    private const int RunsSearched = 6;

    private readonly int _periods = deviations.Player.Choices.Max(choice => choice.Axis.Period!.Value) + 1;

    private bool IsDear => deviations.MoveCost * _periods * MovesOfFullSearch > WorkOfPass;

    public async Task ImproveAsync()
    {
        await Replays.HoldBestAsync(deviations);
        Interval[] singles = [.. new Interval(0, _periods).Split(1)];
        for (int pass = 0; _periods > 1 && pass < (IsDear ? 1 : FullPasses) && deviations.Best is { } before; pass++)
        {
            await SearchEachAsync(singles);
            await SearchEachAsync(await PromisingRunsAsync());
            if (deviations.Best is not { } after || after.Gain.Mean <= before.Gain.Mean + deviations.Rounding)
            {
                return;
            }

            if (pass == FullPasses - 1)
            {
                await SearchEachAsync(singles.Where(single => HasChanged(single, before.Move, after.Move)));
            }
        }
    }

    private bool HasChanged(Interval single, Move before, Move after) => SearchLever.Of(deviations.Player, single)
        .Any(lever => Math.Abs(lever.ValueIn(after) - lever.ValueIn(before)) > LeastChange * lever.Width);

    private async Task SearchEachAsync(IEnumerable<Interval> runs)
    {
        foreach (var run in runs)
        {
            if (deviations.Best is { } best)
            {
                var levers = SearchLever.Of(deviations.Player, run);
                await BestResponse.RunStepsAsync(new(deviations, levers, best.Move, IsDear ? Closeness.Sparse : Closeness.Usual));
                await Replays.HoldBestAsync(deviations);
            }
        }
    }

    /// <summary>Tries a few moves in each run. Those in which one gains are given from the best, without any that overlap.</summary>
    private async Task<List<Interval>> PromisingRunsAsync()
    {
        if (deviations.Best is not { } best)
        {
            return [];
        }

        List<(Interval Run, Move[] Moves)> candidates = [];
        double work = 0;
        foreach (var (run, isNeeded) in Runs())
        {
            if (isNeeded || work < WorkOfRuns)
            {
                candidates.Add((run, MovesIn(run, best.Move)));
                work += candidates[^1].Moves.Length * deviations.MoveCost;
            }
        }

        await deviations.TryAsync(candidates.SelectMany(candidate => candidate.Moves));
        await Replays.HoldBestAsync(deviations);
        var gaining =
            from candidate in candidates
            let gain = deviations.BestOf(candidate.Moves.Select(deviations.Find).OfType<Attempt>())?.Gain.Mean
            where gain > best.Gain.Mean + deviations.Rounding
            orderby gain descending
            select candidate.Run;
        List<Interval> apart = [];
        foreach (var run in gaining)
        {
            if (apart.Count < RunsSearched && apart.TrueForAll(other => other.End <= run.First || run.End <= other.First))
            {
                apart.Add(run);
            }
        }

        return apart;
    }

    /// <summary>Those of 2, 4, 8 and more periods that tile the whole are needed. The others follow from the shortest.</summary>
    private IEnumerable<(Interval Run, bool IsNeeded)> Runs()
    {
        HashSet<Interval> tiling = [];
        for (int length = 2; length < _periods; length *= 2)
        {
            foreach (var run in new Interval(0, _periods).Split(length).Where(run => run.Count > 1 && tiling.Add(run)))
            {
                yield return (run, true);
            }
        }

        for (int length = 2; length < Math.Min(_periods, 48); length++)
        {
            foreach (var run in Enumerable.Range(0, _periods - length + 1).Select(first => new Interval(first, length)).Except(tiling))
            {
                yield return (run, false);
            }
        }
    }

    private Move[] MovesIn(Interval run, Move present)
    {
        var lines = deviations.Payoffs.Lines;
        var rivals = deviations.Rivals.LikeliestPlay;
        IEnumerable<double> PlacesOn(MoveLine line) =>
        [
            .. Enumerable.Range(0, StepsOfRun + 1).Select(step => line.Low + (line.High - line.Low) * step / StepsOfRun),
            .. line.SidesOf(lines.Breakpoints(deviations.Seat, rivals, line, StepsOfRun / 2)),
        ];

        var through = new ActionGrid(SearchLever.Of(deviations.Player, run)).LinesThrough(present);
        return [.. through.SelectMany(line => PlacesOn(line).Select(line.At))];
    }
}
