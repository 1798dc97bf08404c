using Windfall.Grains.Hosting;

namespace Windfall.Grains.Batches;

/// <summary>One core of one silo, as the silo that hands out batches sees it.</summary>
internal sealed class Worker(SiloAddress silo, IBatchGrain grain, bool remote)
{
    public SiloAddress Silo => silo;

    public IBatchGrain Grain => grain;

    public bool Remote => remote;

    /// <summary>The batches that it has from this silo.</summary>
    public int Load { get; set; }
}

/// <summary>
/// The cluster's workers, shared by the runs of one silo. It follows the membership, and gives each worker that falls free
/// to the batch that has waited longest.
/// </summary>
internal sealed class WorkerPool(IGrainFactory grains, IClusterMembershipService membership, ILocalSiloDetails local, SiloSettings settings) : IDisposable
{
    private static readonly TimeSpan RollCall = TimeSpan.FromSeconds(0.5);

    private readonly Lock _gate = new();
    private readonly List<Worker> _workers = [];
    private readonly HashSet<SiloAddress> _greeted = [];
    private readonly HashSet<SiloAddress> _barred = [];
    private readonly PriorityQueue<Waiter, long> _waiting = new();
    private HashSet<SiloAddress> _members = [];
    private volatile TaskCompletionSource _grown = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Timer? _rollCall;
    private long _turns;

    public int Count => Math.Max(settings.Cores, _workers.Count);

    /// <summary>Ends when workers are next added.</summary>
    public Task Grown => _grown.Task;

    public string ReleaseStamp => settings.ReleaseStamp;

    /// <summary>A place in the queue. A batch keeps its place when it is tried again.</summary>
    public long TakeTurn() => Interlocked.Increment(ref _turns);

    /// <param name="shunned">Silos to use only if the cluster has no other.</param>
    public async Task<Worker> RentAsync(long turn, IReadOnlySet<SiloAddress> shunned, CancellationToken cancellation)
    {
        TaskCompletionSource<Worker> waiter = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await using CancellationTokenRegistration registration = cancellation.Register(() => waiter.TrySetCanceled(cancellation));
        lock (_gate)
        {
            _rollCall ??= new(_ => CallRoll(), null, TimeSpan.Zero, RollCall);
            _waiting.Enqueue(new(waiter, shunned), turn);
            Assign();
        }

        return await waiter.Task;
    }

    public void Return(Worker worker)
    {
        lock (_gate)
        {
            worker.Load--;
            Assign();
        }
    }

    /// <summary>Leaves the worker's silo out until it answers a roll call again.</summary>
    public void Suspend(Worker worker)
    {
        lock (_gate)
        {
            if (_workers.Contains(worker))
            {
                Remove(worker.Silo);
            }
        }
    }

    /// <summary>Leaves a silo out for as long as it lives.</summary>
    /// <returns>Whether this is news.</returns>
    public bool Bar(SiloAddress silo)
    {
        lock (_gate)
        {
            Remove(silo);
            _members.Remove(silo);
            return _barred.Add(silo);
        }
    }

    public bool HasSiloBesides(IReadOnlySet<SiloAddress> silos)
    {
        lock (_gate)
        {
            return !_members.All(silos.Contains);
        }
    }

    public void Dispose() => _rollCall?.Dispose();

    private void Assign()
    {
        List<(Waiter, long)> passedOver = [];
        while (FreeWorkers(_waiting.Count).Any() && _waiting.TryDequeue(out Waiter? waiter, out long turn))
        {
            bool choosy = waiter.Shunned.Count > 0 && HasSiloBesides(waiter.Shunned);
            if (FreeWorkers(_waiting.Count + 1).FirstOrDefault(free => !choosy || !waiter.Shunned.Contains(free.Silo)) is { } worker)
            {
                worker.Load += waiter.Worker.TrySetResult(worker) ? 1 : 0;
            }
            else
            {
                passedOver.Add((waiter, turn));
            }
        }

        _waiting.EnqueueRange(passedOver);
    }

    /// <summary>While there is plenty to do, a remote worker holds a second batch, so that it does not idle during the round trip.</summary>
    private IEnumerable<Worker> FreeWorkers(int waiting) =>
        _workers.Where(worker => worker.Load == 0).Concat(_workers.Where(worker => waiting > _workers.Count && worker is { Remote: true, Load: 1 }));

    private void CallRoll()
    {
        HashSet<SiloAddress> active = [.. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress)];
        List<SiloAddress> newcomers;
        lock (_gate)
        {
            _barred.IntersectWith(active);
            _members = [.. active.Except(_barred)];
            _greeted.Except(_members).ToList().ForEach(Remove);
            newcomers = [.. _members.Where(_greeted.Add)];

            // The silo for which a batch held out may have gone.
            Assign();
        }

        newcomers.ForEach(silo => _ = GreetAsync(silo));
    }

    private async Task GreetAsync(SiloAddress silo)
    {
        bool remote = !silo.Equals(local.SiloAddress);
        Task<int> cores = remote ? GrainOf(silo, 0).CountCoresAsync() : Task.FromResult(settings.Cores);
        await ((Task)cores).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_gate)
        {
            if (!cores.IsCompletedSuccessfully)
            {
                Remove(silo);
            }
            else if (_greeted.Contains(silo) && !_workers.Exists(worker => worker.Silo.Equals(silo)))
            {
                // This silo's own workers come first: they cost no serialisation.
                _workers.InsertRange(remote ? _workers.Count : 0, Enumerable.Range(0, cores.Result).Select(core => new Worker(silo, GrainOf(silo, core), remote)));
                Assign();
                (TaskCompletionSource grown, _grown) = (_grown, new(TaskCreationOptions.RunContinuationsAsynchronously));
                grown.SetResult();
            }
        }
    }

    private void Remove(SiloAddress silo)
    {
        _greeted.Remove(silo);
        _workers.RemoveAll(worker => worker.Silo.Equals(silo));
    }

    private IBatchGrain GrainOf(SiloAddress silo, int core) => grains.GetGrain<IBatchGrain>(WorkerPlacement.Key(silo, core));

    private sealed record Waiter(TaskCompletionSource<Worker> Worker, IReadOnlySet<SiloAddress> Shunned);
}
