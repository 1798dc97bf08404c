using Microsoft.Extensions.DependencyInjection;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Windfall.Grains.Actors;

/// <summary>
/// Keeps a batch's grains on the silo that calls them, where their messages are neither copied nor serialised. They
/// stay out of the grain directory, since no other silo ever looks for them.
/// </summary>
[Serializable, GenerateSerializer, Immutable, SuppressReferenceTracking, Alias("windfall.local-placement")]
internal sealed class LocalPlacement : PlacementStrategy
{
    public override bool IsUsingGrainDirectory => false;

    public static void AddTo(IServiceCollection services) => services.AddPlacementDirector<LocalPlacement, Director>();

    private sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) => Task.FromResult(context.LocalSilo);
    }
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class LocalPlacementAttribute() : PlacementAttribute(new LocalPlacement());
