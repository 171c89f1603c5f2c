using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <param name="Supplier">Its name.</param>
/// <param name="Terms">Its rows of suppliers.csv.</param>
/// <param name="LeadTimes">How it has delivered, for each lead time that is stated for its goods.</param>
/// <param name="OnTime">The share of all those orders that came no later than stated.</param>
/// <param name="InFull">The share of lines that came in full, in its latest purchase orders of which anything has come.</param>
internal sealed record SupplierReport(
    string Supplier,
    SupplierRow[] Terms,
    LeadTimeRecord[] LeadTimes,
    double? OnTime,
    double? InFull
);

/// <summary>What each supplier asks, and how it delivers.</summary>
internal static class SupplierEndpoints
{
    private const int Decimals = 3;

    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/suppliers", (Inquiry store) => store.ReadAsync(ReportsAsync))
            .WithSummary(
                "Each supplier's terms, its stated and real lead times in periods, and its shares on time and in full."
            );

    public static async Task<SupplierReport[]> ReportsAsync(Session session)
    {
        PeriodCalendar calendar = await session.CalendarAsync() ?? PeriodCalendar.Daily;
        Period latest = (await session.LatestRunAsync())?.Period ?? default;
        SupplierBook suppliers = await session.SuppliersAsync();
        ILookup<SupplyLine, LeadTimeSeen> seen = await session.LeadTimesSeenAsync(calendar, booked: latest);
        Dictionary<string, double> inFull = await session.SharesInFullAsync();
        var book = new LeadTimeBook(suppliers, seen, calendar);

        LeadTimeRecord RecordOf(SupplyLine line)
        {
            double statedSd = suppliers.For(new(line.Supplier, ""))?.LeadTimeSd?.ExactPeriods(calendar) ?? 0;
            return LeadTimeRecord.Of(line.StatedLeadTime, seen[line], book.For(line, statedSd));
        }

        IEnumerable<SupplyLine> lines = seen.Select(orders => orders.Key).Union(await session.SupplyLinesAsync(latest));
        ILookup<string, LeadTimeRecord> records = lines
            .OrderBy(line => line.StatedLeadTime)
            .ToLookup(line => line.Supplier, RecordOf);
        ILookup<string, SupplierRow> terms = suppliers
            .Rows.Values.OrderBy(row => row.Account)
            .ToLookup(row => row.Account.Supplier, SupplierRow.Of);

        SupplierReport ReportOf(string name) =>
            new(
                name,
                [.. terms[name]],
                [.. records[name]],
                OnTime([.. records[name]]),
                inFull.TryGetValue(name, out double share) ? Math.Round(share, Decimals) : null
            );

        IEnumerable<string> names = terms.Select(rows => rows.Key).Union(await session.SupplierNamesAsync());
        return [.. names.Where(name => name.Length > 0).Order(StringComparer.Ordinal).Select(ReportOf)];
    }

    private static double? OnTime(LeadTimeRecord[] records)
    {
        double judged = records.Sum(record => record.Deliveries + record.Overdue);
        double onTime = records.Sum(record => record.OnTime * (record.Deliveries + record.Overdue) ?? 0);
        return judged > 0 ? Math.Round(onTime / judged, Decimals) : null;
    }
}
