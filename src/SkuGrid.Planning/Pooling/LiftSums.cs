using SkuGrid.Planning.Lifts;

namespace SkuGrid.Planning.Pooling;

/// <summary>What the SKUs of one node show of its lifts.</summary>
internal sealed class LiftNode(string? parent)
{
    public string? Parent => parent;

    public EventTally Events { get; } = new();

    /// <summary>What the SKUs and nodes below it say of its coefficients.</summary>
    public Likelihood? Likelihood { get; set; }

    /// <summary>Whether its members are one product at several locations.</summary>
    public bool IsProduct { get; private set; }

    /// <summary>How many SKUs just below it had promotions or prices.</summary>
    public int Promoted { get; private set; }

    public void AddPromoted(int skus, Likelihood likelihood, bool isProduct)
    {
        IsProduct = isProduct;
        Promoted += skus;
        Likelihood = likelihood.Plus(Likelihood);
    }
}

/// <summary>What some SKUs show of promotions and events, node by node.</summary>
internal sealed class LiftSums
{
    public Dictionary<string, int> SkusByKind { get; } = [];

    public Dictionary<string, LiftNode> Nodes { get; } = [];

    /// <param name="names">The nodes that a SKU shares with others, widest first.</param>
    /// <param name="endsInProduct">Whether the last is its product at all locations.</param>
    /// <param name="evidence">What its history shows.</param>
    public void Add(string[] names, bool endsInProduct, LiftEvidence evidence)
    {
        foreach (string kind in evidence.Kinds)
            SkusByKind[kind] = SkusByKind.GetValueOrDefault(kind) + 1;

        foreach ((int depth, string name) in names.Index())
            FindOrAdd(name, parent: depth > 0 ? names[depth - 1] : null).Events.Add(evidence.Events);

        if (evidence.Promotions is not { } likelihood)
            return;

        Likelihood ofNearest = likelihood.OfParent(Kinship.OfSku(likelihood.Pull.Count, endsInProduct));
        Nodes[names[^1]].AddPromoted(skus: 1, ofNearest, endsInProduct);
    }

    public void Add(LiftSums other)
    {
        foreach ((string kind, int skus) in other.SkusByKind)
            SkusByKind[kind] = SkusByKind.GetValueOrDefault(kind) + skus;

        foreach ((string name, LiftNode theirs) in other.Nodes)
        {
            LiftNode ours = FindOrAdd(name, theirs.Parent);
            ours.Events.Add(theirs.Events);
            if (theirs.Likelihood is { } likelihood)
                ours.AddPromoted(theirs.Promoted, likelihood, theirs.IsProduct);
        }
    }

    private LiftNode FindOrAdd(string name, string? parent)
    {
        if (!Nodes.TryGetValue(name, out LiftNode? node))
        {
            node = new LiftNode(parent);
            Nodes.Add(name, node);
        }

        return node;
    }
}
