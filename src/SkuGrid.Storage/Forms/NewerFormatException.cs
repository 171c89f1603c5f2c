namespace SkuGrid.Storage;

/// <summary>A later version wrote the value. It is sound, and so must be neither replaced nor counted as a failure.</summary>
internal sealed class NewerFormatException(int format)
    : Exception(
        $"The store holds a state of format {format}, which a newer version of SkuGrid wrote. Upgrade SkuGrid."
    );
