using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using SkuGrid.Inventory.Delays;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Benchmarks;

/// <summary>How long a large supplier's order takes to settle, and how well real lead times are learned.</summary>
internal static class Suppliers
{
    private const int Skus = 5000;
    private const int Rounds = 5;

    // Nothing is known of a supplier before its first deliveries.
    private const int DeliveriesBeforeJudging = 5;

    public static async Task SettleAsync()
    {
        using var work = new Workspace();
        using var postgres = new Postgres();
        string store = postgres.NewStore();
        await Child.CommandAsync("plan", OneSupplier(work), "--store", store, "--out", work.PathOf("orders.csv"));

        await using Database database = Database.At(store);
        await database.OpenAsync(asNode: false, CancellationToken.None);
        Run run = await database.ReadAsync(session => session.LatestRunAsync());
        SupplierBook suppliers = await database.ReadAsync(session => session.SuppliersAsync());
        for (int round = 0; round < Rounds; round++)
        {
            var clock = Stopwatch.StartNew();
            ProposedOrder[] proposals = await database.ReadAsync(session => session.ProposalsAsync(run, account: 1));
            double read = clock.Elapsed.TotalSeconds;
            (int, Order)[] settled = ProposedOrder.Settle(proposals, suppliers, budget: null, PeriodCalendar.Daily);
            double decided = clock.Elapsed.TotalSeconds;
            await database.WriteAsync(session => ReopenAndCommitAsync(session, run, settled), commit: false);
            Console.WriteLine(
                $"{settled.Length:N0} offers: {clock.Elapsed.TotalSeconds:F2} s, of which {read:F2} to read "
                    + $"and {decided - read:F2} to decide"
            );
        }
    }

    /// <summary>Predicts each order's lead time from what had been received, or had not, on the day that it was placed.</summary>
    /// <param name="file">CSV with the columns supplier, location, ordered and received.</param>
    public static void JudgeLeadTimes(string file)
    {
        Shipment[] shipments = ReadShipments(file);
        List<(bool Holds, int Known)> judged = [];
        foreach (IGrouping<string, Shipment> supplier in shipments.GroupBy(shipment => shipment.Supplier))
        {
            foreach (Shipment next in supplier)
            {
                Shipment[] earlier =
                [
                    .. supplier
                        .Where(each => each.Ordered < next.Ordered)
                        .DistinctBy(each => (each.Location, each.Ordered)),
                ];
                Shipment[] received = [.. earlier.Where(each => each.Received < next.Ordered)];
                if (received.Length < DeliveriesBeforeJudging)
                    continue;

                // The data states no lead times, so the supplier's first stands in.
                int stated = Math.Clamp(
                    received.MinBy(each => each.Received).Days,
                    0,
                    Inventory.Projection.MaxLeadTime
                );
                double[] chances = LeadTimeLearner.Learn(
                    stated,
                    statedSd: 0,
                    earlier.Select(each => each.SeenOn(next.Ordered)),
                    PeriodCalendar.Daily
                );
                var leadTimes = new LeadTimes(chances ?? [.. new double[stated], 1]);
                judged.Add(
                    (next.Days >= leadTimes.Quantile(0.1) && next.Days <= leadTimes.Quantile(0.9), received.Length)
                );
            }
        }

        foreach (int known in new[] { DeliveriesBeforeJudging, 20, 50 })
        {
            bool[] holds = [.. judged.Where(each => each.Known >= known).Select(each => each.Holds)];
            Console.WriteLine(
                $"after {known} deliveries, the 80% interval holds for {holds.Average(held => held ? 1 : 0):P1} "
                    + $"of {holds.Length:N0} lines, of {shipments.Length:N0} in all"
            );
        }
    }

    private static string OneSupplier(Workspace work)
    {
        string folder = work.Generated(Skus, days: 56, assorted: true);
        foreach (string name in new[] { "items.csv", "sales.csv" })
        {
            // All are moved to one location, under codes of their own.
            string path = Path.Combine(folder, name);
            List<Dictionary<string, string>> rows = Workspace.RowsInFile(path);
            foreach (Dictionary<string, string> row in rows)
            {
                row["sku"] += row["location"];
                row.Remove("location");
                if (row.Remove("order_days"))
                {
                    row["supplier"] = "Mill";
                    row["unit_cost"] = "3";
                    row.Remove("review_period");
                }
            }

            File.WriteAllLines(
                path,
                [string.Join(',', rows[0].Keys), .. rows.Select(row => string.Join(',', row.Values))]
            );
        }

        File.Delete(Path.Combine(folder, "stock.csv"));
        File.Delete(Path.Combine(folder, "open_orders.csv"));
        File.WriteAllText(
            Path.Combine(folder, "suppliers.csv"),
            "supplier,delivery_cost,min_value,truck_size\nMill,900,400000,20000\n"
        );
        return folder;
    }

    private static async Task<bool> ReopenAndCommitAsync(Session session, Run run, (int, Order)[] settled)
    {
        await session.ExecuteAsync("UPDATE runs SET finished_at = NULL");
        Assert.True(await session.CommitSettlementAsync(run, account: 1, settled, PeriodCalendar.Daily));
        return true;
    }

    private static Shipment[] ReadShipments(string file)
    {
        using var csv = new CsvReader(new StreamReader(file), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        Period Day(string column) => new(DateOnly.Parse(csv[column], CultureInfo.InvariantCulture).DayNumber);

        List<Shipment> shipments = [];
        while (csv.Read())
            shipments.Add(new(csv["supplier"], csv["location"], Day("ordered"), Day("received")));
        return [.. shipments];
    }

    private sealed record Shipment(string Supplier, string Location, Period Ordered, Period Received)
    {
        public int Days => Received - Ordered;

        public LeadTimeSeen SeenOn(Period day) =>
            Received < day ? new(Ordered, Days, IsOpen: false) : new(Ordered, day - Ordered, IsOpen: true);
    }
}
