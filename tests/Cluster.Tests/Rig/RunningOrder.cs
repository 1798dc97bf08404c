using Xunit.Abstractions;
using Xunit.Sdk;

// These tests mostly wait for silos, so several classes run at once. With more, programs that start together slow each other down.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
[assembly: TestCollectionOrderer("Windfall.Cluster.Tests.Rig.RunningOrder", "Cluster.Tests")]
[assembly: TestCaseOrderer("Windfall.Cluster.Tests.Rig.RunningOrder", "Cluster.Tests")]

namespace Windfall.Cluster.Tests.Rig;

/// <summary>Only saves time: no test depends on another.</summary>
public sealed class RunningOrder : ITestCollectionOrderer, ITestCaseOrderer
{
    /// <summary>Those that take turns at a <see cref="SharedCluster"/> first, since they take longest.</summary>
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) => testCollections
        .OrderByDescending(collection => collection.CollectionDefinition?.ToRuntimeType().IsAssignableTo(typeof(ICollectionFixture<SharedCluster>)) == true)
        .ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);

    /// <summary>As they are written, so that a test can follow one that leaves it the silos it needs.</summary>
    public IEnumerable<TTestCase> OrderTestCases<TTestCase>(IEnumerable<TTestCase> testCases)
        where TTestCase : ITestCase => testCases.OrderBy(test => test.TestMethod.Method.ToRuntimeMethod().MetadataToken);
}
