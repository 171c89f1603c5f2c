namespace SkuGrid.Contracts;

/// <summary>What an Orleans client needs to find a SkuGrid cluster.</summary>
public static class Cluster
{
    /// <summary>Both the cluster id and the service id. Clusters are told apart by their stores.</summary>
    public const string Id = "skugrid";
}
