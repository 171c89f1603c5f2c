using System.Globalization;
using System.Text;
using SkuGrid.Planning.Generating;
using SkuGrid.Planning.Time;

namespace SkuGrid.Benchmarks;

/// <summary>Sends a node the sales of a generated assortment, day by day.</summary>
internal sealed class Till
{
    private readonly SimulatedSku[] fleet;
    private DateOnly today = Fleets.First;

    /// <param name="skus">The size of the fleet.</param>
    /// <param name="daysSold">The days after the generated sales that the store already has.</param>
    public Till(int skus, int daysSold)
    {
        fleet = [.. Fleets.Simulated(skus)];
        today = today.AddDays(daysSold);
    }

    /// <returns>The date of the tick that is then due.</returns>
    public async Task<string> SellAsync(Node node)
    {
        var csv = new StringBuilder("date,sku,location,quantity\n");
        foreach (SimulatedSku sku in fleet)
        {
            csv.Append(
                CultureInfo.InvariantCulture,
                $"{today:yyyy-MM-dd},{sku.Item.Id.Sku},{sku.Item.Id.Location},{sku.Next(today)}\n"
            );
        }

        await node.Post("sales", csv.ToString(), "text/csv");
        today = today.AddDays(1);
        return PeriodCalendar.Iso(today);
    }
}
