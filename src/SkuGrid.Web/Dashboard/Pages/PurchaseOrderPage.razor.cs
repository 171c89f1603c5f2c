using Microsoft.JSInterop;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>One supplier's order: to change, approve, print and cancel.</summary>
public partial class PurchaseOrderPage
{
    private bool editsFirstLine;

    internal override OrderView View => OrderView.OfPurchaseOrder;

    internal override string DefaultSort => "-look";

    internal override bool IsEditable => CanWrite && Card?.Order?.IsOpen() != false;

    private PurchaseState? State => Card?.Order?.State;

    private bool NeedsSending => Plan?.Period == LatestPlan?.Period && Card?.Order?.NeedsSending() is true;

    private bool AwaitsDelivery => Card?.Order?.AwaitsDelivery() is true;

    private PurchaseAction? Ending =>
        State switch
        {
            PurchaseState.Draft or PurchaseState.Approved => PurchaseAction.Cancel,
            PurchaseState.PartReceived => PurchaseAction.Close,
            _ => null,
        };

    /// <inheritdoc/>
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!editsFirstLine)
            return;

        editsFirstLine = false;
        await Browser.InvokeVoidAsync("editFirstQuantity");
    }

    private static string EndingLabel(PurchaseAction ending) =>
        ending == PurchaseAction.Cancel ? "Cancel this order…" : "Stop waiting for the rest…";

    private static string Subtitle(SupplierCard card)
    {
        string?[] parts =
        [
            card.Number.ToString(),
            $"ordered {Show.Date(card.Number.Date)}",
            card.Order is { } order ? $"due {Show.Date(order.Due)}" : null,
            card.Order is { DecidedBy: { } actor, DecidedAt: { } time }
                ? $"last decided {Show.Signed(actor, time)}"
                : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    private string StateText(SupplierCard card)
    {
        if (card.Order is not { } order)
            return card.Marks.HeldLines > 0 ? "Held back" : "Nothing ordered";

        return NeedsSending ? Show.StateToday(order) : Show.State(order.State);
    }

    private string Total(SupplierCard card)
    {
        string lines = Shop.Counted(card.Order?.LineCount ?? 0, "line");
        return card.HasValue ? $"{Shop.Money(card.Order?.Value)} for {lines}" : lines;
    }

    private string FileAddress(string format) => $"/api/v1/purchase-orders/{Card?.Number}?format={format}";

    private async Task DecideAsync(PurchaseAction action)
    {
        // The click also ends the typing in a box. If that quantity is refused, the order is not as the buyer thinks.
        if (Card is not { } card || !await SavedAsync())
            return;

        await ChangeAsync(DecidedAsync, show: LoadListAsync);

        async Task<Outcome> DecidedAsync()
        {
            PurchaseOrder order = await Desk.DecideAsync(card.Number.ToString(), action);
            string[] warnings = action == PurchaseAction.Approve ? [.. PurchaseWarnings.Of([order], lapsed: [])] : [];
            return new($"{order.Number} is {Show.State(order.State).ToLowerInvariant()}.", warnings);
        }
    }

    /// <summary>Orders the least that can be ordered of a product that has no line yet, and opens its quantity.</summary>
    private async Task AddAsync(string code)
    {
        if (Card is not { } card)
            return;

        var id = new SkuId(code, card.Account.Location);
        editsFirstLine = await ChangeAsync(AddedAsync, show: () => ShowLineAsync(id, card.Number.Date));

        async Task<Outcome> AddedAsync()
        {
            Order? order = await StoredOrderAsync(id, card.Number.Date);
            if (order?.Account != card.Number.Account)
            {
                throw new InputException(
                    code,
                    "it was not this supplier's when the plan was made. Plan again, and then add it."
                );
            }

            if (order.Quantity > 0)
            {
                ShowFirst(order);
                return new($"{Show.Product(order)} is on the order already.", Warnings: []);
            }

            Item item = (await FindSkuAsync(id.Sku, id.Location)).Item;
            Taken taken = await Desk.OverrideAsync(id, order.Date, Shop.Exact(Math.Max(1, item.Rules().Smallest)));
            ShowFirst(order);
            return new($"Added {Show.Product(order)}.", taken.Warnings);
        }
    }
}
