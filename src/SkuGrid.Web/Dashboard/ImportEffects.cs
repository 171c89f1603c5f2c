using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <summary>What confirming an import would do to the plans and the orders, where a buyer might not expect it.</summary>
internal static class ImportEffects
{
    private const int MostNamed = 3;

    /// <param name="session">The store as it is.</param>
    /// <param name="input">What was read.</param>
    /// <param name="trial">What the store would make of it.</param>
    public static async Task<string[]> OfAsync(Session session, Input input, IntakeResult trial)
    {
        if (
            trial is not { Calendar: { } calendar, Period: { } period }
            || await session.LatestRunAsync() is not { } latest
        )
        {
            return [];
        }

        string?[] effects =
        [
            AboutGap(trial.MissingSales, calendar, period),
            period == latest.Period ? AboutUnsent(await session.PurchaseOrdersAsync(new(period))) : null,
            input.OpenOrders is { } listed
                ? AboutUnlisted(await UnlistedAsync(session, listed.Keys, calendar.Start(period)))
                : null,
        ];
        return [.. effects.OfType<string>()];
    }

    private static string? AboutGap(Period[] missing, PeriodCalendar calendar, Period period)
    {
        if (missing is not [var first, ..])
            return null;

        return $"This plans {Show.Period(calendar, calendar.Start(period))}, though no sales have come for {missing.Length} "
            + $"{calendar.Noun()}(s) from {Show.Date(calendar.Start(first))}. Check the dates in the files, since the plans cannot be moved back.";
    }

    private static string? AboutUnsent(List<PurchaseOrder> orders)
    {
        PurchaseOrder[] unsent = [.. orders.Where(order => order.NeedsSending())];
        return unsent.Length == 0
            ? null
            : $"This makes {Named(unsent)} anew, with other quantities. If you have sent one, first mark it as sent.";
    }

    private static string? AboutUnlisted(PurchaseOrder[] orders) =>
        orders.Length == 0
            ? null
            : $"The list of open orders has nothing of {Named(orders)}, which would no longer count as on their way. It must list all that is.";

    /// <summary>The earlier purchase orders that are still to come, and of whose products the list has none.</summary>
    private static async Task<PurchaseOrder[]> UnlistedAsync(
        Session session,
        IReadOnlyCollection<SkuId> listed,
        DateOnly planned
    )
    {
        Dictionary<SkuId, SkuRow> skus = await session.SkusAsync(listed);
        HashSet<Account> accounts = [.. listed.Where(skus.ContainsKey).Select(id => Account.Of(skus[id].Item))];
        bool IsToCome(PurchaseOrder order) =>
            order.State != PurchaseState.Draft && order.Date < planned && order.Due >= planned;

        List<PurchaseOrder> open = await session.PurchaseOrdersAsync(new(OnlyOpen: true));
        return [.. open.Where(order => IsToCome(order) && !accounts.Contains(order.Account()))];
    }

    private static string Named(PurchaseOrder[] orders)
    {
        IEnumerable<string> first = orders.Take(MostNamed).Select(order => $"{order.Number} to {order.Account()}");
        string more = orders.Length > MostNamed ? $" and {orders.Length - MostNamed} more orders" : "";
        return string.Join(", ", first) + more;
    }
}
