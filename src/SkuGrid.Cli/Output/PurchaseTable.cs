using SkuGrid.Files;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;
using static System.FormattableString;

namespace SkuGrid.Cli;

/// <summary>Purchase orders as a table for people.</summary>
internal static class PurchaseTable
{
    private const int TextColumns = 5;

    private static readonly TextColumn<PurchaseOrder>[] Columns =
    [
        new("Purchase order", order => order.Number),
        new("Supplier", order => order.Account().ToString()),
        new("State", order => Choices<PurchaseState>.Name(order.State)),
        new("Due", order => PeriodCalendar.Iso(order.Due)),
        new("Terms", Terms),
        new("Lines", order => Invariant($"{order.LineCount:N0}")),
        new("Value", order => order.Value > 0 ? Invariant($"{order.Value:N2}") : ""),
    ];

    public static void Write(TextWriter writer, IReadOnlyList<PurchaseOrder> orders)
    {
        if (orders.Count == 0)
            writer.WriteLine("There are no such purchase orders.");
        else
            TextTable.Write(writer, Columns, TextColumns, orders);
    }

    private static string Terms(PurchaseOrder order)
    {
        List<string> terms = [];
        if (order.MinValue is { } minimum)
            terms.Add(Invariant($"{(order.MeetsMinimum ? "meets" : "BELOW")} the minimum of {minimum:#,0.##}"));
        if (order.Trucks is { } trucks)
        {
            terms.Add(
                Invariant($"{trucks} truck(s), {order.TruckFill:0%} full") + (order.FitsTrucks ? "" : ", TOO MANY")
            );
        }

        if (order.DeliveryCost > 0)
            terms.Add(Invariant($"delivery {order.DeliveryCost:N2}"));
        return string.Join("; ", terms);
    }
}
