using MathNet.Numerics.LinearAlgebra;
using SkuGrid.Planning.Lifts;

namespace SkuGrid.Planning.Pooling;

/// <summary>Turns the sums of a pass into <see cref="PooledLifts"/>. It uses them up, so it is asked only once.</summary>
internal sealed class LiftLearner(LiftSums sums)
{
    // Rarer kinds, and those not yet seen, count as a promotion of no particular kind.
    private const int MostKinds = 12;

    // By how many times its noise a node's effect of an event must differ from its parent's.
    private const double EventMargin = 0.5;

    // A product is promoted at all its locations at once, so their errors have this correlation.
    private const double SharedError = 0.2;

    private readonly SortedDictionary<string, LiftNode> nodes = new(sums.Nodes, StringComparer.Ordinal);

    /// <summary>The kinds of promotion, with rough coefficients for the whole fleet.</summary>
    public PooledLifts Kinds()
    {
        PassLikelihoodsUp();
        return WithKinds(CoefficientsDown());
    }

    /// <summary>The lifts of each group and each product.</summary>
    public PooledLifts Lifts(string[] kinds)
    {
        PassLikelihoodsUp();
        return new(kinds, CoefficientsDown(), EventsDown());
    }

    // By name, a parent comes before its children.
    private void PassLikelihoodsUp()
    {
        foreach (LiftNode node in nodes.Values.Reverse())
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
        foreach ((string name, LiftNode node) in nodes)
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

        foreach ((string name, LiftNode node) in nodes)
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

        var commonestFirst = sums
            .SkusByKind.OrderByDescending(kind => kind.Value)
            .ThenBy(kind => kind.Key, StringComparer.Ordinal);
        string[] kinds = sums.SkusByKind.Count > 1 ? [.. commonestFirst.Take(MostKinds).Select(kind => kind.Key)] : [];
        return new(
            kinds,
            new() { [Pool.Everything] = Padded(ofFleet, PromotionTerms.Common + kinds.Length) },
            Events: []
        );
    }

    private static float[] Padded(float[] common, int terms) => [.. common, .. new float[terms - common.Length]];
}
