using System.Runtime.InteropServices;
using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

internal static class SkuLists
{
    /// <summary>
    /// The SKU's list, which is added if it has none yet. It takes one look-up, as every sale needs it.
    /// </summary>
    public static List<T> ListOf<T>(this Dictionary<SkuId, List<T>> lists, SkuId id)
    {
        ref List<T>? list = ref CollectionsMarshal.GetValueRefOrAddDefault(lists, id, out _);
        list ??= [];
        return list;
    }
}
