using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MathNet.Numerics.LinearAlgebra;
using SkuGrid.Planning.Lifts;
using SkuGrid.Planning.Pooling;

namespace SkuGrid.Grains;

/// <summary>
/// Sends a part's sums to another node, field by field and bit for bit, since the tallies keep their fields to
/// themselves. This form is never stored. Sums of a version with other fields are refused, and measured again.
/// </summary>
internal sealed class PoolSumsConverter : JsonConverter<PoolSums>
{
    private static readonly JsonSerializerOptions ByFields = new()
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { UseFields } },
        Converters = { new DoublesConverter(), new LikelihoodConverter() },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public override PoolSums? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<PoolSums>(ref reader, ByFields);

    public override void Write(Utf8JsonWriter writer, PoolSums value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, ByFields);

    private static void UseFields(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
            return;

        type.CreateObject = () => RuntimeHelpers.GetUninitializedObject(type.Type);
        type.Properties.Clear();
        FieldInfo[] fields = type.Type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        foreach (FieldInfo field in fields.Where(field => !field.IsDefined(typeof(JsonIgnoreAttribute))))
        {
            JsonPropertyInfo property = type.CreateJsonPropertyInfo(
                field.FieldType,
                field.Name.Trim('<').Replace('>', '_')
            );
            property.Get = field.GetValue;
            property.Set = field.SetValue;
            property.IsRequired = true;
            type.Properties.Add(property);
        }
    }

    /// <summary>Their bytes are far quicker to write than their digits.</summary>
    private sealed class DoublesConverter : JsonConverter<double[]>
    {
        public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64()).ToArray();

        public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }

    /// <summary>The pull, and then the precision by columns.</summary>
    private sealed class LikelihoodConverter : JsonConverter<Likelihood>
    {
        public override Likelihood Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (JsonSerializer.Deserialize<double[][]>(ref reader, options) is not [var pull, var precision])
                throw new JsonException("A likelihood has two arrays.");

            return new(
                Matrix<double>.Build.Dense(pull.Length, pull.Length, precision),
                Vector<double>.Build.Dense(pull)
            );
        }

        public override void Write(Utf8JsonWriter writer, Likelihood value, JsonSerializerOptions options)
        {
            double[][] arrays = [value.Pull.ToArray(), value.Precision.ToColumnMajorArray()];
            JsonSerializer.Serialize(writer, arrays, options);
        }
    }
}
