using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;

namespace Windfall.Grains.Storage;

/// <summary>Runs in grain storage. Each part is a state of its own, so that the large ones are read and written only when needed.</summary>
internal sealed class RunStore([FromKeyedServices(RunStore.Provider)] IGrainStorage storage)
{
    public const string Provider = "runs";

    public StoredRun Open(string run) => new(Slot<RunStatus>(run, "status"), Slot<LazyJson<Study>>(run, "study"), Slot<Checkpoint>(run, "checkpoint"), Slot<byte[]>(run, "summary"));

    private StorageSlot<T> Slot<T>(string run, string name)
        where T : class => new(storage, name, GrainId.Create($"study-{name}", run));
}

internal sealed record StoredRun(StorageSlot<RunStatus> Status, StorageSlot<LazyJson<Study>> Study, StorageSlot<Checkpoint> Checkpoint, StorageSlot<byte[]> Summary)
{
    /// <summary>The status goes first: without it there is no run.</summary>
    public async Task ClearAsync()
    {
        await Status.ClearAsync();
        await Task.WhenAll(Study.ClearAsync(), Checkpoint.ClearAsync(), Summary.ClearAsync());
    }

    /// <summary>Writes unless the run has ended or been deleted, as it may have while its leader was frozen.</summary>
    public async Task<bool> TryWriteAsync(Func<Task> write)
    {
        if (await TidyIfOverAsync())
        {
            return false;
        }

        await write();

        // The run may have ended meanwhile, or by this very write.
        await TidyIfOverAsync();
        return true;
    }

    private async Task<bool> TidyIfOverAsync()
    {
        RunStatus? status = await Status.ReadAsync();
        if (status is { State: RunState.Running })
        {
            return false;
        }

        await (status is null ? ClearAsync() : Checkpoint.ClearAsync());
        return true;
    }
}
