using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(SkuGrid.Tests.SlowClassesFirst))]

namespace SkuGrid.Tests;

/// <summary>A class runs its tests one by one, so a slow class that started late would finish alone.</summary>
public sealed class SlowClassesFirst : ITestCollectionOrderer
{
    private static readonly Type[] SlowClasses =
    [
        typeof(Web.DashboardTests),
        typeof(Web.ApiTests),
        typeof(Inventory.PolicyPropertyTests),
        typeof(Cli.PlanTests),
        typeof(Cluster.ClusterTests),
        typeof(Inventory.PublishedTableTests),
        typeof(Purchasing.SettlingTests),
    ];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection => [.. testCollections.OrderByDescending(collection => IsSlow(collection))];

    // The collection of a class is named after it.
    private static bool IsSlow(ITestCollection collection) =>
        SlowClasses.Any(type => collection.TestCollectionDisplayName.Contains(type.FullName));
}
