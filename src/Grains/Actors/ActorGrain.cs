using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

/// <summary>What the grains of a batch have in common.</summary>
internal abstract class ActorGrain : Grain
{
    /// <summary>A local call cannot be lost, and a clearing may take any time.</summary>
    public const string NoTimeout = "20.00:00:00";

    private static readonly TimeSpan Patience = TimeSpan.FromHours(12);

    /// <summary>Keeps a grain that holds a batch's state from being collected while it waits for a slow clearing.</summary>
    protected void StayActive() => DelayDeactivation(Patience);

    /// <summary>Runs long work off the grain's turn.</summary>
    protected static async Task<Immutable<T>> OffTurnAsync<T>(Func<T> work) => new(await Task.Run(work));
}
