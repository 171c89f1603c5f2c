using Microsoft.AspNetCore.Components;
using SkuGrid.Planning.Purchasing;

namespace SkuGrid.Web.Dashboard.Parts;

/// <summary>One supplier's order of the day, as a card that opens it.</summary>
public partial class OrderCard
{
    [CascadingParameter]
    private SupplierCard Card { get; set; } = default!;

    // What waits for the buyer has the colour of a draft.
    private PurchaseState? Tone => Card.Order?.NeedsSending() is true ? PurchaseState.Draft : Card.Order?.State;

    private string? Headline
    {
        get
        {
            if (Card.Order is not { } order)
                return null;

            return Card.HasValue ? Shop.Money(order.Value) : Shop.Counted(order.LineCount, "line");
        }
    }

    private string Details
    {
        get
        {
            if (Card.Order is not { } order)
                return "Nothing to send yet";

            string due = $"due {Show.Day(order.Due)}";
            return Card.HasValue ? $"{Shop.Counted(order.LineCount, "line")}, {due}" : due;
        }
    }
}
