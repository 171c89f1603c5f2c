using SkuGrid.Planning.Formats;

namespace SkuGrid.Storage;

/// <summary>How the shop writes money and numbers.</summary>
internal static class ShopRow
{
    public static Task<ShopFormat> ShopFormatAsync(this Session session) =>
        session.SingleAsync("SELECT currency, numbers FROM store", row =>
            ShopFormat.Parse(row.GetString(0), row.GetString(1))
        );

    /// <summary>It leaves the revision alone, since no order depends on it.</summary>
    /// <returns>Whether it was another before.</returns>
    public static async Task<bool> SetShopFormatAsync(this Session session, ShopFormat format, Signature signature)
    {
        await session.LockAsync();
        ShopFormat before = await session.ShopFormatAsync();
        if (before == format)
            return false;

        await session.ExecuteAsync(
            "UPDATE store SET currency = $1, numbers = $2",
            format.Currency,
            format.Numbers.Example
        );
        await session.RecordAsync(signature, AuditEntry.OfShop(before, format));
        return true;
    }
}
