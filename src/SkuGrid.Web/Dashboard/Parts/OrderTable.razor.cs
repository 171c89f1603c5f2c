using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Explaining;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>Order lines, with a box for each quantity where it can be changed.</summary>
public partial class OrderTable
{
    /// <summary>The page that holds the lines.</summary>
    [Parameter, EditorRequired]
    public required OrderListPage Page { get; set; }

    /// <summary>Heads each supplier's lines, where the list is by supplier.</summary>
    [Parameter]
    public RenderFragment<string>? SupplierHeading { get; set; }

    /// <summary>Whether the page already says where the lines are for.</summary>
    [Parameter]
    public bool HidesLocation { get; set; }

    private ShopText Shop => Page.Shop;

    private bool HasValues => Page.Lines.Exists(line => line.Order.UnitCost is not null);

    private string HeadingOf(OrderLine line) => SupplierHeading is null ? "" : line.Order.Supplier ?? "";

    private string? BelowQuantity(Order order, double received)
    {
        if (order.Cancelled is not null)
            return "cancelled";

        if (received > 0)
            return $"{Shop.Quantity(received)} came";

        if (order.Proposed is { } proposed)
            return $"was {Shop.Quantity(proposed)}";

        return order is { PackSize: > 1 and double pack, Quantity: > 0 }
            ? $"{Shop.Units(order.Quantity / pack)} × {Shop.Quantity(pack)}"
            : null;
    }

    private string NoteOf(Order order)
    {
        string?[] sentences =
        [
            Shop.WhyAlert(order),
            .. Shop.Cautions(order),
            order.Lifts is { } lifts ? Shop.Words(lifts) : null,
            order.Adjustment is { } adjustment ? Shop.Words(AdjustmentText.Of(order, adjustment)) : null,
        ];
        return string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));
    }
}
