using Microsoft.AspNetCore.Components;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>How an order stands against its supplier's minimum, trucks and delivery cost.</summary>
public partial class Gauges
{
    [CascadingParameter]
    private SupplierCard Card { get; set; } = default!;

    private static string Width(double share) => FormattableString.Invariant($"width: {100 * Math.Min(1, share):0}%");
}
