using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using SkuGrid.Planning;

namespace SkuGrid.Storage;

/// <summary>A grain's state with the version of its format.</summary>
internal sealed record Versioned<T>(int Format, T State);

/// <summary>What is stored as JSON. Property and enum names are part of the stored format; type names are not.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Versioned<SkuState>))]
[JsonSerializable(typeof(Versioned<Tuning>))]
[JsonSerializable(typeof(Versioned<TickSchedule>))]
[JsonSerializable(typeof(Pool))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public const int Format = 1;

    public static byte[] Pack<T>(T state) => JsonSerializer.SerializeToUtf8Bytes(new Versioned<T>(Format, state), Info<Versioned<T>>());

    public static T Unpack<T>(byte[] payload) => JsonSerializer.Deserialize(payload, Info<Versioned<T>>()) switch
    {
        { Format: Format, State: { } state } => state,
        var other => throw new JsonException($"The stored state has format {other?.Format}, and this version reads format {Format}."),
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Info<T>());

    public static T Read<T>(string json) => JsonSerializer.Deserialize(json, Info<T>()) ?? throw new JsonException("A stored value is null.");

    private static JsonTypeInfo<T> Info<T>() => (JsonTypeInfo<T>)Default.Options.GetTypeInfo(typeof(T));
}
