using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>Gives one setting to all the SKUs of a filter, after a preview, and undoes such changes.</summary>
public partial class BulkPage
{
    private const int ExamplesShown = 10;

    private BulkRequest? previewed;
    private BulkPreview? preview;
    private string[] refusals = [];
    private List<BulkChange> changes = [];

    [SupplyParameterFromQuery(Name = "set")]
    private string? Column { get; set; }

    [SupplyParameterFromQuery(Name = "to")]
    private string? Value { get; set; }

    private BulkSetting? Setting => BulkSetting.Of(Column);

    internal override async Task LoadListAsync()
    {
        FilterForm["set"] = Column ?? "";
        FilterForm["to"] = Value ?? "";
        previewed = null;
        preview = null;
        refusals = [];
        changes = await ReadAsync(session => session.BulkChangesAsync(BulkEndpoints.ChangesListed));
        if (TypedRequest() is not { } request)
            return;

        try
        {
            preview = await Task.Run(() => BulkEndpoints.PreviewAsync(request, Store));
            previewed = request;
        }
        catch (InputException error)
        {
            refusals = [.. error.Problems.Take(ExamplesShown).Select(Show.Problem)];
        }
    }

    private static string Describe(BulkRequest request)
    {
        static string Setting(string column, string cell)
        {
            string label = BulkSetting.Of(column)?.Label ?? Show.Column(column);
            string value = cell.Length > 0 ? cell : BulkSetting.None;
            return $"{label} set to {value}";
        }

        IEnumerable<string> settings = request.Settings.Select(setting => Setting(setting.Key, setting.Value));
        return $"{string.Join(", ", settings)} for {Show.Scope(request.Filter)}";
    }

    /// <summary>Null until both a setting and a value are given.</summary>
    private BulkRequest? TypedRequest()
    {
        string value = FilterForm["to"].Trim();
        if (BulkSetting.Of(FilterForm["set"]) is not { } setting || value.Length == 0)
            return null;

        string cell = value.Equals(BulkSetting.None, StringComparison.OrdinalIgnoreCase) ? "" : value;
        return new(Filter, Typed.WithPoints(new Dictionary<string, string> { [setting.Column] = cell }, Shop.Format));
    }

    private void ChooseSetting()
    {
        FilterForm["to"] = "";
        ApplyFilters();
    }

    private async Task ApplyAsync()
    {
        // The click may also have ended the typing of another value or search, which has had no preview yet.
        bool isAsPreviewed = FilterForm["to"] == Value && FilterForm["q"] == (Search ?? "");
        if (previewed is not { } request || !isAsPreviewed || Busy)
            return;

        await ChangeAsync(
            async () => Told(await Desk.ApplyAsync(request), "changed, from the next plan on"),
            show: LoadListAsync
        );
    }

    private Task<bool> UndoAsync(BulkChange change) =>
        ChangeAsync(async () => Told(await Desk.UndoAsync(change), "put back"), show: LoadListAsync);

    private Outcome Told(BulkOutcome outcome, string what) =>
        new($"{Shop.Counted(outcome.Changed, "SKU")} {what}.", outcome.Warnings);
}
