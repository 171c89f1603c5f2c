namespace SkuGrid.Storage;

/// <summary>A row of <c>grain_state</c>. Version 0 means that there is none yet.</summary>
internal sealed record StateRow(string Key, int Version, byte[]? Payload);
