using System.Globalization;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Windfall.Grains.Batches;

/// <summary>A worker lives on the silo that its key names, and nowhere else.</summary>
[GenerateSerializer, Immutable, Alias("worker-placement")]
internal sealed class WorkerPlacement : PlacementStrategy
{
    public static string Key(SiloAddress silo, int core) => string.Create(CultureInfo.InvariantCulture, $"{core}/{silo.ToParsableString()}");

    internal sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
        {
            var silo = SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString().Split('/', 2)[^1]);
            return context.GetCompatibleSilos(target).Contains(silo)
                ? Task.FromResult(silo)
                : throw new SiloUnavailableException($"Silo {silo.Endpoint} is not in the cluster.");
        }
    }
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class WorkerPlacementAttribute() : PlacementAttribute(new WorkerPlacement());
