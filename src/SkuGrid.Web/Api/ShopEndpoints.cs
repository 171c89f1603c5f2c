using SkuGrid.Planning.Formats;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Currency">A sign or a code of up to five letters; empty for none.</param>
/// <param name="Numbers">One of 1,234.56 and 1.234,56 and 1 234,56 and 1'234.56 and 1,23,456.78.</param>
internal sealed record ShopSettings(string Currency = "", string Numbers = "")
{
    public static ShopSettings Of(ShopFormat format) => new(format.Currency, format.Numbers.Example);
}

/// <summary>How the dashboard and printed purchase orders write money and numbers.</summary>
internal static class ShopEndpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/shop", async (Inquiry store) => ShopSettings.Of(await store.ReadAsync(ShopRow.ShopFormatAsync)))
            .WithSummary("The shop's currency and number format.");
        api.MapPut("/shop", (ShopSettings settings, Caller caller, Database database) =>
                SetAsync(settings, caller.Signs(database.Now), database)
            )
            .WithSummary("Set the shop's currency and number format. No amount is converted.");
    }

    public static async Task<ShopSettings> SetAsync(ShopSettings settings, Signature signature, Database database)
    {
        var format = ShopFormat.Parse(settings.Currency, settings.Numbers);
        await database.WriteAsync(session => session.SetShopFormatAsync(format, signature));
        return ShopSettings.Of(format);
    }
}
