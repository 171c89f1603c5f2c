using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Generating;

namespace SkuGrid.Files;

/// <summary>Writes the promotions and events of a made-up fleet.</summary>
internal sealed class GeneratedCalendar : IDisposable
{
    private readonly CsvOutput promotions;
    private readonly GeneratedFleet fleet;
    private Campaigns? campaigns;
    private int product;

    /// <summary>
    /// Writes the events at once, and the promotions as the SKUs come. Both outputs are then its own.
    /// </summary>
    public GeneratedCalendar(CsvOutput promotions, CsvOutput events, GeneratedFleet fleet)
    {
        this.promotions = promotions;
        this.fleet = fleet;
        promotions.Row("from", "to", "sku", "price", "promotion");
        using (events)
        {
            events.Row("date", "name");
            foreach (NamedEvent each in Campaigns.Events(fleet.First, fleet.Last))
                events.Row(each.Date, each.Name);
        }
    }

    /// <summary>The SKUs of a product come one after another, and the first has its promotions written.</summary>
    public Campaigns CampaignsOf(SimulatedSku sku)
    {
        if (campaigns is not null && product == sku.Traits.Product)
            return campaigns;

        product = sku.Traits.Product;
        campaigns = new(fleet.Seed, sku.Traits, fleet.First, fleet.Last);
        foreach (PromotionSpan week in campaigns.Promotions)
            promotions.Row(week.From, week.To, sku.Item.Id.Sku, week.Price, week.Kind);
        return campaigns;
    }

    public void Dispose() => promotions.Dispose();
}
