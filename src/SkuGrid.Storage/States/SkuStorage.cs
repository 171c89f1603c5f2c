namespace SkuGrid.Storage;

/// <summary>
/// How SKU grains reach their rows. Both ways use the same ones, so a store may change between them, and nodes may
/// differ.
/// </summary>
internal enum SkuStorage
{
    /// <summary><see cref="BatchedStorage"/>, in which the grains that write at one time share a commit.</summary>
    Batched,

    /// <summary>Orleans's own provider, with a statement for each grain.</summary>
    Adonet,
}
