using SkuGrid.Planning.Items;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>The addresses of the pages. Users' text travels in the query, where it stays text.</summary>
internal static class Links
{
    /// <summary>A value of null is left out.</summary>
    public static string To(string path, params (string Name, string? Value)[] query)
    {
        string[] pairs =
        [
            .. query
                .Where(pair => pair.Value is not null)
                .Select(pair => $"{pair.Name}={Uri.EscapeDataString(pair.Value ?? "")}"),
        ];
        return pairs.Length == 0 ? path : $"{path}?{string.Join('&', pairs)}";
    }

    /// <summary>A list under a filter.</summary>
    public static string To(string path, SkuFilter filter, params (string Name, string? Value)[] more)
    {
        (string, string?)[] query =
        [
            ("q", filter.Search),
            ("location", filter.Location),
            ("group", filter.Group),
            ("supplier", filter.Supplier),
            ("class", filter.Class),
            ("only", ProductKinds.NameOf(filter)),
        ];
        return To(path, [.. query, .. more]);
    }

    /// <summary>A page about one SKU.</summary>
    public static string To(string path, SkuId id) =>
        To(path, ("sku", id.Sku), ("location", id.Location.Length == 0 ? null : id.Location));

    public static string Supplier(string name) => To("/supplier", ("name", name));

    public static string PurchaseOrder(string number) => To("/purchase-order", ("number", number));

    public static string Delivery(string number) => To("/delivery", ("number", number));
}
