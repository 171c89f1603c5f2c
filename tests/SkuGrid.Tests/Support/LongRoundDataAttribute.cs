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
        ITheoryDataRow[] rows = TestSettings.LongRounds ? [new TheoryDataRow(data)] : [];
        return new(rows);
    }

    public override bool SupportsDiscoveryEnumeration() => true;
}
