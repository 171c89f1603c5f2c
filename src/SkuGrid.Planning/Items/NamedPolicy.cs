using System.Text.Json;
using System.Text.Json.Serialization;
using SkuGrid.Inventory;

namespace SkuGrid.Planning.Items;

/// <summary>
/// A policy that a SKU can have. There is one instance for each name, and a name may stand for a policy under lost
/// sales, one under backorders, or both.
/// </summary>
[JsonConverter(typeof(ByName))]
internal sealed class NamedPolicy
{
    private const string ContinuousReviewName = "continuous-review";
    private const string FreshName = "fresh";
    private const string LowEwName = "bsp-low-ew";

    private NamedPolicy(string name, PolicyFamily? forLostSales, BalancingPolicy? forBackorders)
    {
        Name = name;
        ForLostSales = forLostSales;
        ForBackorders = forBackorders;
    }

    public static IReadOnlyList<NamedPolicy> All { get; } = Catalogue();

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(policy => policy.Name)];

    public static NamedPolicy Fp3 { get; } = Of(PolicyFamily.Fp3);

    public static NamedPolicy DefaultForBackorders { get; } = Of(BalancingPolicy.Default);

    /// <summary>Base-stock for compound Poisson demand.</summary>
    public static NamedPolicy ContinuousReview { get; } = Exactly(ContinuousReviewName);

    /// <summary>The look-ahead over an order's life, for goods that go off.</summary>
    public static NamedPolicy Fresh { get; } = Exactly(FreshName);

    /// <summary>The best simple rule that is known for those. Only <c>solve</c> runs it.</summary>
    public static NamedPolicy LowEw { get; } = Exactly(LowEwName);

    /// <summary>As files, options and stores write it.</summary>
    public string Name { get; }

    /// <summary>Null for continuous review, and for a policy that is only for backorders or fresh goods.</summary>
    public PolicyFamily? ForLostSales { get; }

    public BalancingPolicy? ForBackorders { get; }

    public static NamedPolicy Of(PolicyFamily family) => Exactly(family.Name);

    public static NamedPolicy Of(BalancingPolicy policy) => Exactly(policy.Name);

    /// <summary>The policy that a user means, whatever the case and punctuation; or null.</summary>
    public static NamedPolicy? Find(string text)
    {
        string letters = Letters(text);
        return All.FirstOrDefault(policy => Letters(policy.Name) == letters);
    }

    /// <summary>The policy whose name SkuGrid itself has written.</summary>
    public static NamedPolicy Exactly(string name)
    {
        for (int i = 0; i < All.Count; i++)
        {
            if (All[i].Name == name)
                return All[i];
        }

        throw new FormatException(Unknown(name));
    }

    public static string Unknown(string name) => $"'{name}' is not a policy. Choose from {string.Join(", ", Names)}.";

    public override string ToString() => Name;

    private static NamedPolicy[] Catalogue()
    {
        IEnumerable<string> forLostSales = PolicyFamily.All.Select(family => family.Name).Append(ContinuousReviewName);
        IEnumerable<string> forBackorders = BalancingPolicy.All.Select(policy => policy.Name);
        return [.. forLostSales.Union(forBackorders).Concat([FreshName, LowEwName]).Select(Describe)];
    }

    private static NamedPolicy Describe(string name)
    {
        // With backorders, the myopic level is what base-stock means.
        bool isBaseStock = name == PolicyFamily.BaseStock.Name;
        return new(name, PolicyFamily.Named(name), isBaseStock ? BalancingPolicy.Myopic : BalancingPolicy.Named(name));
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Lets an item cross between silos.</summary>
    private sealed class ByName : JsonConverter<NamedPolicy>
    {
        public override NamedPolicy Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            Exactly(reader.GetString() ?? "");

        public override void Write(Utf8JsonWriter writer, NamedPolicy policy, JsonSerializerOptions options) =>
            writer.WriteStringValue(policy.Name);
    }
}
