using System.IO.Compression;
using System.Reflection;
using System.Text;
using System.Text.Json;
using MessagePack;
using Microsoft.Data.Sqlite;
using SkuGrid.Planning.Items;
using SkuGrid.Storage;

namespace SkuGrid.Tests.Storage;

/// <summary>The stored forms are the file format, and the types of planning are no part of it.</summary>
public sealed class StoredFormTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_stored_form_holds_only_other_forms_and_plain_values()
    {
        Type[] roots = [typeof(StoredSkuState), typeof(StoredSchedule), typeof(StoredPool)];
        HashSet<Type> held = [];
        foreach (Type root in roots)
            Collect(root, held);

        Assert.Contains(typeof(StoredLaunch), held);
        Assert.DoesNotContain(held, type => IsOurs(type) && !IsForm(type));
    }

    [Fact]
    public void Every_member_of_a_stored_enum_has_a_name_that_reads_back()
    {
        PropertyInfo[] tables = typeof(StoredNames).GetProperties();
        MethodInfo check = typeof(StoredFormTests).GetMethod(
            nameof(AssertReadsBack),
            BindingFlags.NonPublic | BindingFlags.Static
        );

        Assert.NotEmpty(tables);
        foreach (PropertyInfo table in tables)
            check.MakeGenericMethod(table.PropertyType.GenericTypeArguments).Invoke(null, [table.GetValue(null)]);
    }

    [Fact]
    public void Every_choice_of_order_days_reads_back()
    {
        for (OrderDays days = 0; days <= OrderDays.Any; days++)
        {
            Item item = Shop.Usual with { OrderDays = days };
            Assert.Equal(item, StoredJson.ReadItem(StoredJson.Write(item)));
        }
    }

    [Fact]
    public void What_the_first_release_stored_passes_through_the_forms_unchanged()
    {
        using SqliteConnection store = OpenReleased("0.1.0-sqlite.gz");

        AssertUnchanged(store, "SELECT item FROM skus", json => StoredJson.Write(StoredJson.ReadItem(json)));
        AssertUnchanged(store, "SELECT detail FROM orders", RepackOrder);
        AssertUnchanged(store, "SELECT pool FROM pools", json => StoredJson.Write(StoredJson.ReadPool(json)));
        AssertUnchanged(store, "SELECT payload FROM grain_state WHERE state_name = 'sku'", RepackState);
    }

    /// <summary>A key that is once released keeps its meaning, so the listing may only grow.</summary>
    internal static string ListingOfKeys()
    {
        HashSet<Type> held = [];
        Collect(typeof(StoredSkuState), held);
        var lines =
            from form in held.Where(IsForm)
            from property in form.GetProperties()
            let key = property.GetCustomAttribute<KeyAttribute>().IntKey
            orderby form.Name, key
            select $"{form.Name} {key} {property.Name}\n";
        return string.Concat(lines);
    }

    // From the JSON of format 1, through today's format, and back.
    private static string RepackState(string json)
    {
        byte[] packed = StoredPack.Pack(StoredPack.UnpackState(Encoding.UTF8.GetBytes(json)));
        var form = StoredSkuState.Of(StoredPack.UnpackState(packed));
        return JsonSerializer.Serialize(new(StoredJson.Format, form), FormsContext.Default.VersionedStoredSkuState);
    }

    private static string RepackOrder(string json)
    {
        byte[] packed = StoredPack.Pack(StoredPack.UnpackOrder(Encoding.UTF8.GetBytes(json)));
        return JsonSerializer.Serialize(
            StoredOrder.Of(StoredPack.UnpackOrder(packed)),
            FormsContext.Default.StoredOrder
        );
    }

    private static void AssertUnchanged(SqliteConnection store, string query, Func<string, string> readAndWrite)
    {
        using var command = new SqliteCommand(query, store);
        using SqliteDataReader rows = command.ExecuteReader();
        Assert.True(rows.HasRows, query);
        while (rows.Read())
            Assert.Equal(rows.GetString(0), readAndWrite(rows.GetString(0)));
    }

    private static void AssertReadsBack<T>(NameTable<T> table)
        where T : struct, Enum =>
        Assert.All(Enum.GetValues<T>(), member => Assert.Equal(member, table.Member(table.Name(member))));

    private static bool IsOurs(Type type) => type.Namespace.StartsWith("SkuGrid", StringComparison.Ordinal);

    private static bool IsForm(Type type) => type.Name.StartsWith("Stored", StringComparison.Ordinal);

    private static void Collect(Type type, HashSet<Type> held)
    {
        if (type.IsArray)
        {
            Collect(type.GetElementType(), held);
            return;
        }

        if (!held.Add(type))
            return;

        IEnumerable<Type> inner = IsForm(type)
            ? type.GetProperties().Select(property => property.PropertyType)
            : type.GenericTypeArguments;
        foreach (Type each in inner)
            Collect(each, held);
    }

    private SqliteConnection OpenReleased(string name)
    {
        string file = Workspace.InRepository("tests/SkuGrid.Tests/Storage/Released/" + name);
        using (var packed = new GZipStream(File.OpenRead(file), CompressionMode.Decompress))
        using (FileStream copy = File.Create(work.Store))
            packed.CopyTo(copy);

        var connection = new SqliteConnection($"Data Source={work.Store};Pooling=False");
        connection.Open();
        return connection;
    }
}
