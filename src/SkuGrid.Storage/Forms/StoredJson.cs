using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Pooling;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;
using SkuGrid.Planning.Tunings;

namespace SkuGrid.Storage;

/// <summary>
/// Writes and reads what is stored as JSON. Each value passes through a stored form, whose property names are the
/// format. The types of planning are free to change, so long as the forms can still make them.
/// </summary>
internal static class StoredJson
{
    public const int Format = 1;

    public static byte[] Pack(Tuning tuning) =>
        Pack(StoredTuning.Of(tuning), FormsContext.Default.VersionedStoredTuning);

    public static byte[] Pack(TickSchedule schedule) =>
        Pack(StoredSchedule.Of(schedule), FormsContext.Default.VersionedStoredSchedule);

    /// <summary>States and orders were JSON in format 1. <see cref="StoredPack"/> writes them now.</summary>
    public static SkuState UnpackState(byte[] payload) =>
        Unpack(payload, FormsContext.Default.VersionedStoredSkuState).ToState();

    public static Order UnpackOrder(byte[] json) =>
        NotNull(JsonSerializer.Deserialize(json, FormsContext.Default.StoredOrder)).ToOrder();

    public static Tuning UnpackTuning(byte[] payload) =>
        Unpack(payload, FormsContext.Default.VersionedStoredTuning).ToTuning();

    public static TickSchedule UnpackSchedule(byte[] payload) =>
        Unpack(payload, FormsContext.Default.VersionedStoredSchedule).ToSchedule();

    public static string Write(Item item) =>
        JsonSerializer.Serialize(StoredItem.Of(item), FormsContext.Default.StoredItem);

    public static string Write(Pool pool) =>
        JsonSerializer.Serialize(StoredPool.Of(pool), FormsContext.Default.StoredPool);

    public static string Write(Supplier supplier) =>
        JsonSerializer.Serialize(StoredSupplier.Of(supplier), FormsContext.Default.StoredSupplier);

    public static string Write(BulkRequest request) =>
        JsonSerializer.Serialize(StoredBulkRequest.Of(request), FormsContext.Default.StoredBulkRequest);

    public static string Write(FinishedStudy study) =>
        JsonSerializer.Serialize(StoredStudy.Of(study), FormsContext.Default.StoredStudy);

    public static BulkRequest ReadBulkRequest(string json) =>
        Read(json, FormsContext.Default.StoredBulkRequest).ToRequest();

    public static FinishedStudy ReadStudy(string json) => Read(json, FormsContext.Default.StoredStudy).ToStudy();

    public static Supplier ReadSupplier(Account account, string json) =>
        Read(json, FormsContext.Default.StoredSupplier).ToSupplier(account);

    public static Item ReadItem(string json) => Read(json, FormsContext.Default.StoredItem).ToItem();

    public static Pool ReadPool(string json) => Read(json, FormsContext.Default.StoredPool).ToPool();

    private static byte[] Pack<T>(T form, JsonTypeInfo<Versioned<T>> type) =>
        JsonSerializer.SerializeToUtf8Bytes(new(Format, form), type);

    private static T Unpack<T>(byte[] payload, JsonTypeInfo<Versioned<T>> type)
    {
        int format = NotNull(JsonSerializer.Deserialize(payload, FormsContext.Default.FormatMark)).Format;
        if (format > Format)
            throw new NewerFormatException(format);

        if (format != Format)
            throw new JsonException("The stored state has no known format.");

        return NotNull(NotNull(JsonSerializer.Deserialize(payload, type)).State);
    }

    private static T Read<T>(string json, JsonTypeInfo<T> type) => NotNull(JsonSerializer.Deserialize(json, type));

    private static T NotNull<T>(T? value) => value ?? throw new JsonException("A stored value is null.");
}

/// <summary>What can be read of a state whatever its format.</summary>
internal sealed record FormatMark(int Format);

/// <summary>A grain's state with the version of its format.</summary>
internal sealed record Versioned<T>(int Format, T State);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(Versioned<StoredSkuState>))]
[JsonSerializable(typeof(Versioned<StoredTuning>))]
[JsonSerializable(typeof(Versioned<StoredSchedule>))]
[JsonSerializable(typeof(StoredPool))]
[JsonSerializable(typeof(StoredSupplier))]
[JsonSerializable(typeof(StoredBulkRequest))]
[JsonSerializable(typeof(StoredStudy))]
[JsonSerializable(typeof(FormatMark))]
internal sealed partial class FormsContext : JsonSerializerContext;
