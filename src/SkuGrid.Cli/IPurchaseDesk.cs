using SkuGrid.Planning.Purchasing;

namespace SkuGrid.Cli;

/// <summary>Which purchase orders to list. With neither a date nor a state, they are those of the latest plan.</summary>
internal readonly record struct PurchaseChoice(DateOnly? Date, string? Supplier = null, PurchaseState? State = null)
{
    public bool IsOfLatestPlan => Date is null && State is null;
}

/// <summary>Where a command finds purchase orders: in a store, or on a server.</summary>
internal interface IPurchaseDesk : IAsyncDisposable
{
    /// <summary>Without their lines.</summary>
    Task<List<PurchaseOrder>> ListAsync(PurchaseChoice choice, CancellationToken cancellation);

    Task<PurchaseOrder> ReadAsync(string number, CancellationToken cancellation);

    Task<PurchaseOrder> DecideAsync(string number, PurchaseAction action, CancellationToken cancellation);
}
