using System.Collections.Concurrent;
using Windfall.Grains.Batches;
using Windfall.Grains.Hosting;
using Windfall.Grains.Runs;
using Windfall.Library;
using Windfall.Markets;
using Windfall.Markets.Designs;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests;

public sealed class StudyGrainTests(TestSilos sound) : IClassFixture<TestSilos>
{
    private static readonly Study Study = SmallStudy.Of();

    [Fact]
    public async Task A_lost_batch_and_a_faulty_one_are_tried_again_and_counted_once()
    {
        ConcurrentDictionary<int, bool> seen = new();
        await using TestSilos silos = await StartAsync((batch, _) => (batch.Index, seen.TryAdd(batch.Index, true)) switch
        {
            (2, true) => throw new SiloUnavailableException(),
            (5, true) => throw new InvalidOperationException("a passing fault"),
            _ => Task.CompletedTask,
        });

        RunHandle run = await silos.BeginAsync(Study);
        RunStatus status = await run.FollowAsync(_ => { }, default);

        Assert.Equal((2, status.Batches), (status.Retries, status.Silos.Values.Sum()));
        Assert.Equal(await sound.SummariseAsync(Study), await run.GetSummaryAsync(default));
    }

    [Fact]
    public async Task A_batch_that_always_fails_stops_the_run_with_its_cause()
    {
        await using TestSilos silos = await StartAsync((batch, _) => batch.Index == 3 ? throw new InvalidOperationException("out of luck") : Task.CompletedTask);

        ClusterException failure = await Assert.ThrowsAsync<ClusterException>(() => silos.SummariseAsync(Study));

        Assert.Contains("out of luck", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_lowest_batch_that_cannot_clear_is_reported_and_not_tried_again()
    {
        (TaskCompletionSource laterFailed, ConcurrentBag<int> tried) = (new(), []);
        await using TestSilos silos = await StartAsync(async (batch, _) =>
        {
            tried.Add(batch.Index);
            if (batch.Index == 1)
            {
                await laterFailed.Task;
                await Task.Delay(100, CancellationToken.None);
            }

            if (batch.Index > 0)
            {
                laterFailed.TrySetResult();
                throw new ClearingException($"batch {batch.Index}");
            }
        }, silos: 1);

        Assert.Equal("batch 1", (await Assert.ThrowsAsync<ClearingException>(() => silos.SummariseAsync(Study))).Message);
        Assert.Distinct(tried);
    }

    [Fact]
    public async Task Cancelling_stops_the_batches_and_a_stuck_batch_holds_back_all_but_a_window()
    {
        (TaskCompletionSource stopped, ConcurrentBag<int> begun) = (new(), []);
        await using TestSilos silos = await StartAsync(async (batch, cancellation) =>
        {
            begun.Add(batch.Index);
            if (batch.Index == 0)
            {
                await Task.Delay(Timeout.Infinite, cancellation).ContinueWith(_ => stopped.SetResult(), TaskScheduler.Default);
            }

            throw new ClearingException("never reported");
        }, silos: 1);
        RunHandle run = await silos.BeginAsync(SmallStudy.Of(scenarios: 500_000_000));

        // Longer than one call to a worker may last.
        await Task.Delay(TimeSpan.FromSeconds(3));
        await run.CancelAsync(default);

        await stopped.Task.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(RunState.Cancelled, (await run.FindAsync(TimeSpan.Zero, default)).State);
        Assert.Distinct(begun);
        Assert.InRange(begun.Count, 1, 16);
    }

    [Theory]
    [InlineData(nameof(Analysis.Run), 200_000)]
    [InlineData(nameof(Analysis.Incentives), 500)]
    public async Task A_study_grain_that_wakes_elsewhere_carries_on_from_its_checkpoint(string command, int scenarios)
    {
        (Analysis analysis, Study study) = (Enum.Parse<Analysis>(command), SmallStudy.Of(scenarios));
        (TaskCompletionSource reached, TaskCompletionSource released, int computed) = (new(), new(), 0);
        await using TestSilos silos = await StartAsync((_, cancellation) =>
            Interlocked.Increment(ref computed) == 4 && reached.TrySetResult() ? released.Task.WaitAsync(cancellation) : Task.CompletedTask, silos: 1, cores: 1);
        RunHandle run = await silos.BeginAsync(study, analysis);
        await reached.Task;
        await Task.Delay(200);

        await silos.Cluster.DeactivateAsync(silos.Grains.GetGrain<IStudyGrain>(run.Id));
        RunStatus resumed = await run.FollowAsync(_ => { }, default);
        RunHandle unbroken = await sound.BeginAsync(study, analysis);
        RunStatus whole = await unbroken.FollowAsync(_ => { }, default);

        Assert.Equal(1, resumed.Recoveries);
        Assert.InRange(resumed.Silos.Values.Sum(), 1, whole.Silos.Values.Sum() - 1);
        Assert.Equal(await unbroken.GetSummaryAsync(default), await run.GetSummaryAsync(default));
    }

    [Fact]
    public async Task A_silo_refuses_a_study_that_is_invalid_unreadable_or_of_another_release()
    {
        Assert.Contains("conventional.gas.capacity", await RefusalAsync(new(0, new(SmallStudy.Of(capacity: -1)), Numbers.Revision, null)), StringComparison.Ordinal);
        Assert.Contains("cannot read", await RefusalAsync(new(0, new("{\"name\": 3"u8.ToArray()), Numbers.Revision, null)), StringComparison.Ordinal);
        Assert.Contains("release", await RefusalAsync(new(0, new(Study), Numbers.Revision + 1, null)), StringComparison.Ordinal);
        Assert.Contains("does not understand", await RefusalAsync(new(17, new(Study), Numbers.Revision, null)), StringComparison.Ordinal);

        async Task<string> RefusalAsync(RunRequest request)
        {
            IStudyGrain grain = sound.Cluster.Client.GetGrain<IStudyGrain>(RunId.New());
            string refusal = (await grain.StartAsync(request)).Open().Message;
            Assert.Null(await grain.WatchAsync(TimeSpan.Zero));
            return refusal;
        }
    }

    [Theory]
    [InlineData(0, 0, 10, true)]
    [InlineData(1, 0, 10, false)]
    [InlineData(0, -1, 10, false)]
    [InlineData(0, 5, int.MaxValue, false)]
    public async Task A_lane_computes_only_batches_that_lie_within_their_study(int point, int first, int count, bool accepted)
    {
        RunHandle run = await sound.BeginAsync(SmallStudy.Of(scenarios: 10));
        Batch batch = new(0, [new(point, [])], 0, 0, new(first, count), null, BatchOutput.Summaries);
        IBatchGrain worker = sound.Grains.GetGrain<IBatchGrain>(WorkerPlacement.Key(sound.Cluster.Silos[1].SiloAddress, 0));
        BatchOrder order = new(Guid.NewGuid(), run.Id, new(batch), true, null, Release.Stamp);

        BatchReply reply = null;
        while (reply is null)
        {
            reply = await worker.ComputeAsync(order);
        }

        Assert.Equal((accepted, !accepted), (reply.Result is not null, reply.Failure?.Open().Message.Contains("does not belong", StringComparison.Ordinal) ?? false));
    }

    /// <summary>Silos whose workers call <paramref name="before"/> and then do the real work.</summary>
    private static Task<TestSilos> StartAsync(Func<Batch, CancellationToken, Task> before, short silos = 2, int cores = 2)
    {
        SiloSettings real = new() { Cores = cores };
        return TestSilos.StartAsync(silos, real with
        {
            FindActors = (grains, worker) =>
            {
                ComputeBatch actors = real.FindActors(grains, worker);
                return async (study, batch, cancellation) =>
                {
                    await before(batch, cancellation);
                    return await actors(study, batch, cancellation);
                };
            },
        });
    }
}
