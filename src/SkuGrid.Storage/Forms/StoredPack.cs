using MessagePack;
using MessagePack.Resolvers;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Ticks;

namespace SkuGrid.Storage;

/// <summary>
/// Writes and reads SKUs' states and orders. Each SKU writes both in every period, so they are MessagePack, which takes a
/// third of the room of JSON and far less time. The numbers in the forms' keys are the format.
/// </summary>
/// <remarks>The first byte is the format's number. Format 1 is JSON, and begins with a brace.</remarks>
internal static class StoredPack
{
    private const byte Format = 2;

    // Formats are control characters, so that damaged text is not taken for a newer one.
    private const byte HighestFormat = 31;
    private const byte FirstByteOfJson = (byte)'{';

    private static readonly MessagePackSerializerOptions Options = StandardResolverAllowPrivate.Options.WithCompression(
        MessagePackCompression.Lz4Block
    );

    public static byte[] Pack(SkuState state) => Pack(StoredSkuState.Of(state));

    public static byte[] Pack(Order order) => Pack(StoredOrder.Of(order));

    public static SkuState UnpackState(byte[] stored) =>
        stored is [FirstByteOfJson, ..] ? StoredJson.UnpackState(stored) : Unpack<StoredSkuState>(stored).ToState();

    public static Order UnpackOrder(byte[] stored) =>
        stored is [FirstByteOfJson, ..] ? StoredJson.UnpackOrder(stored) : Unpack<StoredOrder>(stored).ToOrder();

    private static byte[] Pack<T>(T form) => [Format, .. MessagePackSerializer.Serialize(form, Options)];

    private static T Unpack<T>(byte[] stored) =>
        stored switch
        {
            [Format, ..] => MessagePackSerializer.Deserialize<T>(stored.AsMemory(1), Options),
            [> Format and <= HighestFormat, ..] => throw new NewerFormatException(stored[0]),
            _ => throw new InvalidDataException("The stored value has no known format."),
        };
}
