using SkuGrid.Planning.Formats;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>The shop's currency and number format.</summary>
public partial class SettingsPage
{
    private const double Example = 12345.6;

    private Dictionary<string, string> form = [];

    private static IEnumerable<FieldOption> Styles =>
        NumberStyle.All.Select(style => new FieldOption(style.Example, style.Example));

    internal override Task LoadAsync()
    {
        form = new() { ["currency"] = Shop.Format.Currency, ["numbers"] = Shop.Format.Numbers.Example };
        return Task.CompletedTask;
    }

    private Task<bool> SaveAsync()
    {
        return ChangeAsync(SavedSettingsAsync, show: () => ReadAsync(Shop.LoadAsync));

        async Task<Outcome> SavedSettingsAsync()
        {
            await Desk.SaveAsync(new ShopSettings(form["currency"], form["numbers"]));
            return new("The settings are saved.", Warnings: []);
        }
    }
}
