using Xunit.Abstractions;

// These tests mostly wait for silos, so several classes run at once. With more, programs that start together slow each other down.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
[assembly: TestCollectionOrderer("Windfall.Cluster.Tests.Rig.LongestFirst", "Cluster.Tests")]

namespace Windfall.Cluster.Tests.Rig;

/// <summary>Begins with the tests that take turns at a <see cref="SharedCluster"/>, or the others would all be done long before them.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) => testCollections
        .OrderByDescending(collection => collection.CollectionDefinition?.ToRuntimeType().IsAssignableTo(typeof(ICollectionFixture<SharedCluster>)) == true)
        .ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);
}
