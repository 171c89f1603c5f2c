using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>
/// What a SKU's lines say about the product: its name, and its price and cost on the last day it sold.
/// </summary>
internal sealed class ProductFacts
{
    private const int Decimals = 4;

    private DateOnly date;
    private string name = "";
    private double? price;
    private double? cost;

    public string Name => name;

    public bool IsEmpty => name.Length == 0 && price is null && cost is null;

    public bool WantsLineOf(DateOnly lineDate) => lineDate >= date;

    /// <summary>Within a day the highest amount holds, since the lower ones are discounts.</summary>
    public void See(DateOnly lineDate, string lineName, double? linePrice, double? lineCost)
    {
        bool isLater = lineDate > date;
        date = lineDate;
        if (lineName.Length > 0 && (isLater || string.CompareOrdinal(lineName, name) > 0))
            name = lineName;
        if (linePrice > 0 && (isLater || linePrice > (price ?? 0)))
            price = Math.Round(linePrice.Value, Decimals);
        if (lineCost > 0 && (isLater || lineCost > (cost ?? 0)))
            cost = Math.Round(lineCost.Value, Decimals);
    }

    /// <summary>Fills in only what the item lacks.</summary>
    public Item FillIn(Item item) =>
        item with
        {
            Name = item.Name.Length > 0 ? item.Name : name,
            Price = item.Price ?? price,
            PriceIsFromSales = item.Price is null ? price is not null : item.PriceIsFromSales,
            UnitCost = item.UnitCost ?? cost,
        };
}
