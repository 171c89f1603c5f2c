using System.Reflection;
using Xunit.Sdk;
using Xunit.v3;

namespace SkuGrid.Tests;

/// <summary>Like InlineData, for a slow case that runs only with <see cref="TestSettings.LongRounds"/>.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class LongRoundDataAttribute(params object[] data) : DataAttribute
{
    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(
        MethodInfo testMethod,
        DisposalTracker disposalTracker
    )
    {
        string reasonToSkip = TestSettings.LongRounds ? null : "A slow case: set SKUGRID_TEST_LONG=1 to run it.";
        ITheoryDataRow[] rows = [new TheoryDataRow(data) { Skip = reasonToSkip }];
        return new(rows);
    }

    public override bool SupportsDiscoveryEnumeration() => true;
}
