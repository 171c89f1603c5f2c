namespace SkuGrid.Storage;

/// <summary>What a look at a process's claim on the store has shown.</summary>
internal enum ClaimState
{
    Kept,

    /// <summary>It was lost and has been taken again. The store may have lost its last commits meanwhile.</summary>
    Renewed,

    /// <summary>A newer version waits to migrate the store, or has done so. This one must stop.</summary>
    Superseded,
}
