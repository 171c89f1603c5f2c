using Microsoft.AspNetCore.Components;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Studies;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Starts and cancels one kind of study, follows its progress, and shows its latest result.</summary>
public partial class StudyPanel
{
    private StudyStatus? status;

    /// <summary>The page whose filter says which SKUs are studied.</summary>
    [Parameter, EditorRequired]
    public required ListPage Page { get; set; }

    /// <summary>The kind, by the name that the API has for it.</summary>
    [Parameter, EditorRequired]
    public string Kind { get; set; } = "";

    /// <summary>The heading.</summary>
    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>What it finds out.</summary>
    [Parameter, EditorRequired]
    public string Purpose { get; set; } = "";

    /// <summary>The button that starts it.</summary>
    [Parameter, EditorRequired]
    public string StartLabel { get; set; } = "";

    /// <summary>Shows the result.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private StudyKind StudyKind => Choices<StudyKind>.ByName[Kind];

    private StudyProgress Progress => status?.Progress ?? new(IsRunning: false, Done: 0, Failure: null);

    /// <inheritdoc/>
    protected override async Task OnInitializedAsync()
    {
        Page.Watch(LookAsync);
        await Page.TryAsync(LookAsync);
    }

    private async Task LookAsync()
    {
        status = await Task.Run(() => StudyEndpoints.StatusAsync(StudyKind, Page.Store, Page.Grains));
    }

    private Task<bool> StartAsync() => AndLookAsync(() => Page.Desk.StartStudyAsync(StudyKind, Page.PlaceFilter));

    private Task<bool> CancelAsync() => AndLookAsync(() => Page.Desk.CancelStudyAsync(StudyKind));

    private Task<bool> AndLookAsync(Func<Task> change) =>
        Page.TryAsync(async () =>
        {
            await change();
            await LookAsync();
        });

    private string Method(FinishedStudy study)
    {
        ShopText shop = Page.Shop;
        StudyResult result = study.Result;
        string?[] sentences =
        [
            $"Run {Show.Time(study.At)} for {Show.Scope(study.Filter)}, on the sales of {Show.Days(result.From, result.To)}.",
            result.Replayed < result.Skus
                ? $"A sample of {shop.Units(result.Replayed)} of the {shop.Units(result.Skus)} SKUs was replayed, and scaled up by turnover."
                : null,
            result.Unpriced > 0
                ? $"{shop.Counted(result.Unpriced, "SKU")} without a cost and a price are left out of the costs."
                : null,
            "The recorded sales are taken as the demand, so what the shop has lost is not seen.",
            StudyKind == StudyKind.Backtest ? "The usual rules know nothing of weekdays or promotions." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
