using MathNet.Numerics.LinearAlgebra;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Lifts;

namespace SkuGrid.Planning.Pooling;

/// <summary>
/// Learns <see cref="PooledLifts"/> in two passes. The first finds the kinds of promotion and rough coefficients for
/// the whole fleet. The second starts from those, and learns each group and each product.
/// </summary>
internal sealed class LiftLearner
{
    // Rarer kinds, and those not yet seen, count as a promotion of no particular kind.
    private const int MostKinds = 12;

    // By how many times its noise a node's effect of an event must differ from its parent's.
    private const double EventMargin = 0.5;

    // A product is promoted at all its locations at once, so their errors have this correlation.
    private const double SharedError = 0.2;

    private readonly Dictionary<string, int> members = [];
    private readonly Dictionary<string, int> skusByKind = [];
    private readonly SortedDictionary<string, Node> nodes = new(StringComparer.Ordinal);
    private bool isFirstPass = true;

    /// <summary>As learned so far.</summary>
    public PooledLifts Lifts { get; private set; } = PooledLifts.None;

    /// <param name="item">A SKU.</param>
    /// <param name="evidence">What its history shows; null if nothing was announced for it.</param>
    public void Add(Item item, LiftEvidence? evidence)
    {
        string[] lineage = [.. Pool.Lineage(item)];
        if (isFirstPass)
            Count(lineage, evidence?.Kinds ?? []);
        if (evidence is null)
            return;

        // What a lone SKU shows is its own fit's business.
        string[] shared = [Pool.Everything, .. lineage.Skip(1).Where(name => !isFirstPass && members[name] > 1)];
        Node nearest = AddEvents(shared, evidence.Events);
        if (evidence.Promotions is not { } likelihood)
            return;

        nearest.IsProduct = shared[^1] == lineage[^1];
        nearest.Promoted++;
        nearest.Likelihood = likelihood
            .OfParent(Kinship.OfSku(likelihood.Pull.Count, nearest.IsProduct))
            .Plus(nearest.Likelihood);
    }

    public void EndPass()
    {
        PassLikelihoodsUp();
        Dictionary<string, float[]> coefficients = CoefficientsDown();
        Lifts = isFirstPass ? WithKinds(coefficients) : new(Lifts.Kinds, coefficients, EventsDown());
        nodes.Clear();
        isFirstPass = false;
    }

    private void Count(string[] lineage, string[] kinds)
    {
        foreach (string name in lineage)
            members[name] = members.GetValueOrDefault(name) + 1;
        foreach (string kind in kinds)
            skusByKind[kind] = skusByKind.GetValueOrDefault(kind) + 1;
    }

    /// <returns>The last of the nodes.</returns>
    private Node AddEvents(string[] names, EventTally events)
    {
        for (int depth = 0; depth < names.Length; depth++)
        {
            if (!nodes.ContainsKey(names[depth]))
                nodes[names[depth]] = new Node(Parent: depth > 0 ? names[depth - 1] : null);
            nodes[names[depth]].Events.Add(events);
        }

        return nodes[names[^1]];
    }

    // By name, a parent comes before its children.
    private void PassLikelihoodsUp()
    {
        foreach (Node node in nodes.Values.Reverse())
        {
            if (node.IsProduct)
                node.Likelihood = node.Likelihood?.Times(1 / (1 + SharedError * (node.Promoted - 1)));
            if (node is { Parent: { } name, Likelihood: { } likelihood })
            {
                nodes[name].Likelihood = likelihood
                    .OfParent(Kinship.OfNode(likelihood.Pull.Count))
                    .Plus(nodes[name].Likelihood);
            }
        }
    }

    private Dictionary<string, float[]> CoefficientsDown()
    {
        Dictionary<string, float[]> coefficients = [];
        foreach ((string name, Node node) in nodes)
        {
            if (node.Likelihood is not { } likelihood)
                continue;
            int terms = likelihood.Pull.Count;
            float[] ofParent = node.Parent is null
                ? Padded(LiftPrior.Default.Coefficients, terms)
                : coefficients[node.Parent];
            Vector<double> variances = node.Parent is null ? Kinship.OfFleet(terms) : Kinship.OfNode(terms);
            coefficients[name] = Likelihood.Rounded(likelihood.Best(Likelihood.VectorOf(ofParent), variances));
        }

        return coefficients;
    }

    private Dictionary<string, Dictionary<string, float>> EventsDown()
    {
        Dictionary<string, Dictionary<string, float>> events = [];
        double Known(string? name, string term)
        {
            if (name is null)
                return 1;
            double own = events.GetValueOrDefault(name)?.GetValueOrDefault(term, 1) ?? 1;
            return own * Known(nodes[name].Parent, term);
        }

        foreach ((string name, Node node) in nodes)
        {
            if (node.Events.Estimate(term => Known(node.Parent, term), EventMargin) is { } factors)
                events[name] = factors;
        }

        return events;
    }

    private PooledLifts WithKinds(Dictionary<string, float[]> coefficients)
    {
        if (!coefficients.TryGetValue(Pool.Everything, out float[]? ofFleet))
            return PooledLifts.None;

        var commonestFirst = skusByKind
            .OrderByDescending(kind => kind.Value)
            .ThenBy(kind => kind.Key, StringComparer.Ordinal);
        string[] kinds = skusByKind.Count > 1 ? [.. commonestFirst.Take(MostKinds).Select(kind => kind.Key)] : [];
        return new(
            kinds,
            new() { [Pool.Everything] = Padded(ofFleet, PromotionTerms.Common + kinds.Length) },
            Events: []
        );
    }

    private static float[] Padded(float[] common, int terms) => [.. common, .. new float[terms - common.Length]];

    private sealed record Node(string? Parent)
    {
        public EventTally Events { get; } = new();

        /// <summary>What the SKUs and nodes below it say of its coefficients.</summary>
        public Likelihood? Likelihood { get; set; }

        /// <summary>Whether its members are one product at several locations.</summary>
        public bool IsProduct { get; set; }

        /// <summary>How many SKUs just below it had promotions or prices.</summary>
        public int Promoted { get; set; }
    }
}
