using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;
using SkuGrid.Files;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;
using SkuGrid.Web;

namespace SkuGrid.Cli;

/// <summary>The purchase orders of a running node.</summary>
internal sealed class RemotePurchases(ApiClient api) : IPurchaseDesk
{
    public async Task<List<PurchaseOrder>> ListAsync(PurchaseChoice choice, CancellationToken cancellation)
    {
        DateOnly? date = choice.IsOfLatestPlan
            ? (await api.LatestRunAsync(cancellation)).SingleOrDefault()?.Date
            : choice.Date;
        List<PurchaseOrder> orders = [];
        for (int page = 1; orders.Count == (page - 1) * ApiLimits.PageSize; page++)
        {
            Dictionary<string, string?> query = new()
            {
                ["date"] = date is { } day ? PeriodCalendar.Iso(day) : null,
                ["supplier"] = choice.Supplier,
                ["state"] = Choices.NameOrNull(choice.State),
                ["page"] = page.ToString(CultureInfo.InvariantCulture),
                ["pageSize"] = ApiLimits.PageSize.ToString(CultureInfo.InvariantCulture),
            };
            orders.AddRange(
                await api.GetAsync<PurchaseOrder[]>(QueryHelpers.AddQueryString("purchase-orders", query), cancellation)
            );
        }

        return orders;
    }

    public Task<PurchaseOrder> ReadAsync(string number, CancellationToken cancellation) =>
        api.GetAsync<PurchaseOrder>(PathOf(number), cancellation);

    public Task<PurchaseOrder> DecideAsync(string number, PurchaseAction action, CancellationToken cancellation) =>
        api.SendAsync<PurchaseOrder>(
            HttpMethod.Post,
            $"{PathOf(number)}/{Choices<PurchaseAction>.Name(action)}",
            () => null,
            cancellation
        );

    public ValueTask DisposeAsync()
    {
        api.Dispose();
        return ValueTask.CompletedTask;
    }

    private static string PathOf(string number) => "purchase-orders/" + Uri.EscapeDataString(number);
}
