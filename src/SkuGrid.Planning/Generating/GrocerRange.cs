using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Generating;

/// <summary>One product of the made-up grocer.</summary>
/// <param name="Code">The shop's.</param>
/// <param name="Name">As on the shelf.</param>
/// <param name="Group">Its path.</param>
/// <param name="Supplier">Who delivers it.</param>
/// <param name="Cost">What the shop pays for a unit.</param>
/// <param name="Price">What a customer does.</param>
/// <param name="Pack">The units in a case.</param>
/// <param name="DaysOfLife">0 for goods that keep.</param>
/// <param name="Sales">The units that the larger shop sells on an ordinary day.</param>
internal sealed record GrocerProduct(
    string Code,
    string Name,
    string Group,
    string Supplier,
    double Cost,
    double Price,
    int Pack,
    int DaysOfLife,
    double Sales
);

/// <summary>What the made-up grocer sells, and who supplies it.</summary>
internal static class GrocerRange
{
    /// <summary>Often delivers a day or two late.</summary>
    public const string Drinks = "Harbour Drinks";

    private const string Dairy = "Meadow Dairy";
    private const string Bakery = "Stone Oven Bakery";
    private const string Produce = "Green Valley Produce";
    private const string Wholesale = "Northfield Wholesale";

    public static IReadOnlyList<Supplier> Suppliers { get; } =
    [
        Delivering(Dairy, days: 1) with
        {
            Approve = true,
        },
        Delivering(Bakery, days: 1) with
        {
            Approve = true,
        },
        Delivering(Produce, days: 1) with
        {
            DeliveryCost = 6,
            TruckSize = 400,
        },
        Delivering(Wholesale, days: 2) with
        {
            MinValue = 400,
            Approve = true,
        },
        Delivering(Drinks, days: 2),
    ];

    public static IReadOnlyList<GrocerProduct> Products { get; } =
    [
        new("1001", "Whole milk 1 l", "chilled/dairy", Dairy, 0.72, 1.15, 12, 7, 46),
        new("1002", "Semi-skimmed milk 1 l", "chilled/dairy", Dairy, 0.68, 1.09, 12, 7, 38),
        new("1003", "Natural yoghurt 500 g", "chilled/dairy", Dairy, 0.78, 1.39, 6, 14, 14),
        new("1004", "Strawberry yoghurt 150 g", "chilled/dairy", Dairy, 0.31, 0.59, 10, 14, 22),
        new("1005", "Whipping cream 200 ml", "chilled/dairy", Dairy, 0.66, 1.19, 6, 10, 7),
        new("1006", "Salted butter 250 g", "chilled/dairy", Dairy, 1.62, 2.49, 10, 40, 12),
        new("1007", "Mature cheddar 300 g", "chilled/dairy", Dairy, 2.35, 3.79, 6, 45, 7),
        new("1008", "Mozzarella 125 g", "chilled/dairy", Dairy, 0.62, 1.09, 8, 16, 9),
        new("1009", "Feta 200 g", "chilled/dairy", Dairy, 1.28, 2.19, 6, 45, 3.5),
        new("1010", "Free-range eggs, 6", "chilled/eggs", Dairy, 1.24, 1.99, 10, 21, 19),
        new("2001", "Sourdough loaf", "bakery/bread", Bakery, 1.55, 3.4, 1, 2, 17),
        new("2002", "Wholemeal loaf", "bakery/bread", Bakery, 0.98, 2.2, 1, 3, 21),
        new("2003", "White sandwich loaf", "bakery/bread", Bakery, 0.74, 1.6, 1, 4, 26),
        new("2004", "Baguette", "bakery/bread", Bakery, 0.48, 1.25, 1, 1, 31),
        new("2005", "Rye bread 500 g", "bakery/bread", Bakery, 1.1, 2.35, 1, 5, 6),
        new("2006", "Butter croissant", "bakery/pastry", Bakery, 0.39, 1.1, 1, 1, 42),
        new("2007", "Cinnamon bun", "bakery/pastry", Bakery, 0.55, 1.5, 1, 2, 15),
        new("2008", "Apple turnover", "bakery/pastry", Bakery, 0.62, 1.6, 1, 2, 8),
        new("3001", "Bananas, 5", "produce/fruit", Produce, 0.82, 1.45, 12, 5, 33),
        new("3002", "Gala apples 1 kg", "produce/fruit", Produce, 1.25, 2.29, 8, 18, 15),
        new("3003", "Oranges 1.5 kg", "produce/fruit", Produce, 1.7, 2.99, 6, 12, 9),
        new("3004", "Strawberries 400 g", "produce/fruit", Produce, 1.9, 3.49, 6, 3, 12),
        new("3005", "Lemons, 4", "produce/fruit", Produce, 0.66, 1.29, 10, 18, 6),
        new("3006", "Vine tomatoes 500 g", "produce/vegetables", Produce, 1.05, 1.99, 10, 6, 19),
        new("3007", "Cucumber", "produce/vegetables", Produce, 0.42, 0.85, 12, 6, 17),
        new("3008", "Mixed salad 200 g", "produce/vegetables", Produce, 0.88, 1.69, 6, 4, 13),
        new("3009", "Carrots 1 kg", "produce/vegetables", Produce, 0.55, 1.09, 10, 12, 12),
        new("3010", "Potatoes 2.5 kg", "produce/vegetables", Produce, 1.5, 2.79, 5, 21, 11),
        new("3011", "Onions 1 kg", "produce/vegetables", Produce, 0.6, 1.19, 10, 28, 9),
        new("3012", "Mushrooms 250 g", "produce/vegetables", Produce, 0.8, 1.49, 6, 5, 8),
        new("4001", "Spaghetti 500 g", "dry goods/pantry", Wholesale, 0.58, 1.09, 20, 0, 13),
        new("4002", "Basmati rice 1 kg", "dry goods/pantry", Wholesale, 1.6, 2.69, 10, 0, 5),
        new("4003", "Chopped tomatoes 400 g", "dry goods/pantry", Wholesale, 0.44, 0.85, 12, 0, 16),
        new("4004", "Olive oil 750 ml", "dry goods/pantry", Wholesale, 5.4, 8.49, 6, 0, 3),
        new("4005", "Plain flour 1 kg", "dry goods/pantry", Wholesale, 0.52, 0.95, 10, 0, 6),
        new("4006", "Sugar 1 kg", "dry goods/pantry", Wholesale, 0.78, 1.29, 10, 0, 5),
        new("4007", "Chickpeas 400 g", "dry goods/pantry", Wholesale, 0.46, 0.89, 12, 0, 5),
        new("4008", "Tuna in oil 160 g", "dry goods/pantry", Wholesale, 1.02, 1.75, 12, 0, 6),
        new("4009", "Truffle paste 80 g", "dry goods/pantry", Wholesale, 4.9, 7.99, 6, 0, 0),
        new("4010", "Ground coffee 500 g", "dry goods/breakfast", Wholesale, 4.1, 6.49, 12, 0, 8),
        new("4011", "Black tea, 80 bags", "dry goods/breakfast", Wholesale, 1.45, 2.59, 6, 0, 4),
        new("4012", "Rolled oats 1 kg", "dry goods/breakfast", Wholesale, 0.95, 1.69, 8, 0, 5),
        new("4013", "Strawberry jam 340 g", "dry goods/breakfast", Wholesale, 1.15, 1.99, 6, 0, 3),
        new("4014", "Wildflower honey 450 g", "dry goods/breakfast", Wholesale, 3.05, 4.99, 6, 0, 1.4),
        new("4015", "Dark chocolate 100 g", "dry goods/snacks", Wholesale, 0.92, 1.69, 18, 0, 12),
        new("4016", "Salted crisps 150 g", "dry goods/snacks", Wholesale, 0.8, 1.59, 12, 0, 15),
        new("4017", "Butter biscuits 200 g", "dry goods/snacks", Wholesale, 0.74, 1.39, 12, 0, 7),
        new("5001", "Toilet paper, 8 rolls", "household", Wholesale, 2.5, 3.99, 6, 0, 9),
        new("5002", "Washing-up liquid 500 ml", "household", Wholesale, 0.85, 1.59, 10, 0, 4),
        new("5003", "Laundry liquid 1.5 l", "household", Wholesale, 3.9, 6.49, 4, 0, 2.2),
        new("5004", "Bin bags, 20", "household", Wholesale, 1, 1.89, 10, 0, 1.8),
        new("5005", "Dinner candles, 4", "household", Wholesale, 1.3, 2.79, 6, 0, 0.4),
        new("6001", "Still water 1.5 l", "drinks/soft", Drinks, 0.24, 0.55, 6, 0, 44),
        new("6002", "Sparkling water 1 l", "drinks/soft", Drinks, 0.29, 0.65, 6, 0, 27),
        new("6003", "Cola 1.5 l", "drinks/soft", Drinks, 0.98, 1.79, 6, 0, 23),
        new("6004", "Orange juice 1 l", "drinks/soft", Drinks, 1.2, 2.09, 6, 0, 16),
        new("6005", "Cloudy lemonade 750 ml", "drinks/soft", Drinks, 0.85, 1.65, 6, 0, 6),
        new("6006", "Lager, 6 × 330 ml", "drinks/beer and wine", Drinks, 3.6, 5.79, 4, 0, 13),
        new("6007", "House red 750 ml", "drinks/beer and wine", Drinks, 3.7, 6.49, 6, 0, 8),
        new("6008", "Prosecco 750 ml", "drinks/beer and wine", Drinks, 5.1, 8.99, 6, 0, 3),
    ];

    private static Supplier Delivering(string name, int days) =>
        new(new Account(name, Location: "")) { LeadTime = new Duration(days, TimeUnit.Days) };
}
