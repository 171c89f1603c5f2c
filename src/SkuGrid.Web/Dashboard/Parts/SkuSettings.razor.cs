using Microsoft.AspNetCore.Components;
using SkuGrid.Inventory;
using SkuGrid.Inventory.ContinuousReview;
using SkuGrid.Planning.Items;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>The fields of a SKU's settings, with the policy and its parameters under “Advanced”.</summary>
public partial class SkuSettings
{
    /// <summary>The values as typed.</summary>
    [Parameter, EditorRequired]
    public required Dictionary<string, string> Form { get; set; }

    /// <summary>Whether they cannot be changed.</summary>
    [Parameter]
    public bool IsReadOnly { get; set; }

    /// <summary>Names the policy of the latest order.</summary>
    [Parameter]
    public string? PolicyNote { get; set; }

    private static IEnumerable<FieldOption> OrderSizes => FieldOption.OfEnum<SizeKind>("Default");

    private static IEnumerable<FieldOption> Rejections => FieldOption.OfEnum<Rejection>("Default");

    private bool ShowsContinuousReviewFields =>
        Form["policy"] == NamedPolicy.ContinuousReview.Name
        || Form["order_size"].Length > 0
        || Form["rejection"].Length > 0;
}
