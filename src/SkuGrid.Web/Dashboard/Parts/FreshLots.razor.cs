using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Ticks;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>The stock of fresh goods, lot by lot.</summary>
public partial class FreshLots
{
    [CascadingParameter]
    private SkuState State { get; set; } = default!;
}
