namespace SkuGrid.Storage;

/// <summary>The store cannot be used just now. The message is meant for the user, and holds no secret.</summary>
internal sealed class StoreUnavailableException(string message, Exception? inner = null) : Exception(message, inner);
