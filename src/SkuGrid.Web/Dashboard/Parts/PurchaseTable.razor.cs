using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Purchasing;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Purchase orders, each with a link to book its delivery.</summary>
public partial class PurchaseTable
{
    /// <summary>The page that holds it.</summary>
    [Parameter, EditorRequired]
    public required DeskPage Page { get; set; }

    /// <summary>What a screen reader calls it.</summary>
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>The first day of the latest plan. What was due before it is late.</summary>
    [Parameter, EditorRequired]
    public DateOnly Planned { get; set; }

    [CascadingParameter]
    private IEnumerable<PurchaseOrder> Orders { get; set; } = default!;

    private static string NumberAndPlace(PurchaseOrder order) =>
        order.Location.Length == 0 ? order.Number : $"{order.Location} · {order.Number}";

    private bool IsLate(PurchaseOrder order) => order.IsOpen() && order.Due < Planned;

    private string StateOf(PurchaseOrder order) =>
        order.Date == Planned ? Show.StateToday(order) : Show.State(order.State);
}
