namespace Windfall.Markets.Experiments;

/// <summary>Where an analysis runs its experiments and leaves its warnings.</summary>
internal sealed class Laboratory(PreparedStudy study, IExperimentRunner runner, Declaration declare, CancellationToken cancellation)
{
    /// <summary>At each level, such as points and then players. It bounds the memory of a large sweep.</summary>
    private const int MostAtOnce = 8;

    public PreparedStudy Study => study;

    /// <summary>How the participants' grains turn levers into bids.</summary>
    public Declaration Declare => declare;

    public CancellationToken Cancellation => cancellation;

    public List<string> Warnings { get; } = [];

    /// <summary>The load shed in each trial whose figures are reported.</summary>
    public List<(PreparedCase Case, Moments Shed, double[]? Covered)> Shedding { get; } = [];

    public async Task<PlayedTable[]> PlayAsync(string label, int point, PayoffTable[] tables)
    {
        var tally = await runner.RunAsync(new(label, [new(point, [])]) { Tables = tables }, cancellation);
        return [.. tables.Zip(tally.Tables!.Tables, (table, measured) => new PlayedTable(table, measured))];
    }

    public async Task<IReadOnlyList<TrialTally>> RunAsync(Experiment experiment)
    {
        var tally = await runner.RunAsync(experiment, cancellation);
        Warnings.AddRange([.. tally.Warnings.Except(Warnings)]);
        return tally.Trials;
    }

    /// <summary>Does several pieces of work at once, each in a laboratory of its own. Results, warnings and the first failure come in their order, not that of time.</summary>
    public async Task<T[]> SideBySideAsync<T>(int count, Func<Laboratory, int, Task<T>> work)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Laboratory[] own = [.. Enumerable.Range(0, count).Select(_ => new Laboratory(study, runner, declare, stop.Token))];
        using var room = new SemaphoreSlim(MostAtOnce);
        async Task<T> RunOneAsync(Laboratory laboratory, int index)
        {
            await room.WaitAsync(stop.Token);
            try
            {
                return await Task.Run(() => work(laboratory, index), stop.Token);
            }
            finally
            {
                room.Release();
            }
        }

        Task<T>[] begun = [.. own.Select(RunOneAsync)];
        try
        {
            var results = new T[count];
            for (int next = 0; next < count; next++)
            {
                results[next] = await begun[next];
                Warnings.AddRange([.. own[next].Warnings.Except(Warnings)]);
                Shedding.AddRange(own[next].Shedding);
            }

            return results;
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)Task.WhenAll(begun)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
