using Orleans.Storage;

namespace Windfall.Grains.Storage;

/// <summary>What grain storage holds for a <see cref="StorageSlot{T}"/>.</summary>
internal sealed class Stored<T>
    where T : class
{
    public T? Value { get; init; }
}

/// <summary>
/// One value in grain storage, usable off a grain's turn. The last writer wins, which is safe because a run is
/// deterministic: whatever any activation saves is true. But no write brings back what another has removed.
/// Every failure of the storage is an <see cref="OrleansException"/>.
/// </summary>
internal sealed class StorageSlot<T>(IGrainStorage storage, string name, GrainId owner)
    where T : class
{
    private string? _etag;

    public async Task<T?> ReadAsync() => (await UseAsync(null, state => storage.ReadStateAsync(name, owner, state)))?.Value;

    public Task WriteAsync(T value) => ChangeAsync(value, state => storage.WriteStateAsync(name, owner, state));

    public Task ClearAsync() => ChangeAsync(null, state => storage.ClearStateAsync(name, owner, state));

    private async Task ChangeAsync(T? value, Func<IGrainState<Stored<T>>, Task> change)
    {
        try
        {
            await UseAsync(value, change);
        }
        catch (InconsistentStateException)
        {
            // An earlier activation wrote it, or a write that timed out went through after all.
            if (await ReadAsync() is null && value is not null)
            {
                throw new OrleansException($"The run's {name} has been removed from the storage.");
            }

            await UseAsync(value, change);
        }
    }

    private async Task<Stored<T>?> UseAsync(T? value, Func<IGrainState<Stored<T>>, Task> use)
    {
        GrainState<Stored<T>> state = new(new Stored<T> { Value = value }, _etag);
        try
        {
            await use(state);
        }
        catch (Exception exception) when (exception is not OrleansException)
        {
            throw new OrleansException($"The storage cannot be used: {exception.Message}");
        }

        _etag = state.ETag;
        return state.State;
    }
}
