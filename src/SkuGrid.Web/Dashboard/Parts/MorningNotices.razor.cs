using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Inputs;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>What is wrong with a plan as a whole, or with the data behind it.</summary>
public partial class MorningNotices
{
    private const int FailuresShown = 5;

    [CascadingParameter]
    private Run Run { get; set; } = default!;

    [CascadingParameter]
    private Morning Morning { get; set; } = default!;

    private string Subject(DoubtCount doubt)
    {
        if (doubt.Subject == Doubt.Everything)
            return "All products";

        string first = doubt.Subject.Sku.Length == 0 ? doubt.Subject.Location : doubt.Subject.ToString();
        return doubt.Count == 1 ? first : $"{first} and {Shop.Units(doubt.Count - 1)} more";
    }
}
