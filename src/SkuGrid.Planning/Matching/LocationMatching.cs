using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Matching;

/// <summary>Brings tables together of which some name locations and others do not.</summary>
internal static class LocationMatching
{
    private const string Nowhere = "";

    public static void Apply(Input input, HashSet<SkuId> stored)
    {
        IEnumerable<ItemChange> placed = input.Items.Where(change =>
            change is { Source: ItemSource.List, IsForAnyLocation: false }
        );
        HashSet<SkuId> declared = [.. stored, .. placed.Select(change => change.Id)];
        PlaceSales(input, declared);

        HashSet<SkuId> traded = [.. declared, .. input.Sales.Keys];
        PlaceStock(input, LocationsOf(traded));
        SpreadItems(input, traded);
    }

    private static HashSet<string> LocationsOf(IEnumerable<SkuId> ids) => [.. ids.Select(id => id.Location)];

    private static void PlaceSales(Input input, HashSet<SkuId> declared)
    {
        HashSet<string> known = LocationsOf(declared);
        HashSet<string> selling = LocationsOf(input.Sales.Keys);
        string[] named = [.. known.Union(selling).Where(location => location != Nowhere)];
        bool isDeclaredApart = known.Contains(Nowhere) && known.Count > 1;
        if (!selling.Contains(Nowhere) || named.Length == 0 || isDeclaredApart)
            return;

        if (named.Length > 1)
        {
            SkuId[] unplaced = [.. input.Sales.Keys.Where(id => id.Location == Nowhere)];
            input.Warnings.Add(
                $"{SkuId.Several(unplaced)}, have sales without a location, which count as a location of their own. "
                    + "To plan all locations as one, give --column location= with nothing after the sign."
            );
            return;
        }

        string target = known.Contains(Nowhere) ? Nowhere : named[0];
        input.RenameSales(id => id with { Location = target });
        input.Notes.Add($"Sales without a location were joined to those at '{named[0]}', which is the only one.");
    }

    private static void PlaceStock(Input input, HashSet<string> traded)
    {
        HashSet<string> stocked = LocationsOf([
            .. input.Counts.Keys,
            .. (input.OpenOrders ?? []).Keys,
            .. input.Receipts.Keys,
            .. input.Waste.Keys,
        ]);
        if (traded.Count == 0 || stocked.IsSubsetOf(traded))
            return;

        // Beside sales, a stock list that never names their only location must name its shelves or rooms.
        bool lacksLocations = traded.Contains(Nowhere) || stocked.SetEquals([Nowhere]);
        bool namesOnlyOthers = input.Sales.Count > 0 && !stocked.Select(Bare).Intersect(traded.Select(Bare)).Any();
        if (traded.Count == 1 && (lacksLocations || namesOnlyOthers))
        {
            PutAllAt(traded.Single(), input, stocked);
            return;
        }

        ILookup<string, string> spellings = traded.ToLookup(Bare);
        string AsTraded(string location) =>
            traded.Contains(location) ? location : spellings[Bare(location)].FirstOrDefault(location);

        input.RenameStock(id => id with { Location = AsTraded(id.Location) });
        if (input.CountsAreFromCatalogue && stocked.SetEquals([Nowhere]))
        {
            input.Counts.Clear();
            input.Incoming.Clear();
            input.Warnings.Add("The stock in the list of products was not used, since it is not given by location.");
        }
    }

    private static void PutAllAt(string location, Input input, HashSet<string> stocked)
    {
        input.RenameStock(id => id with { Location = location });
        string[] others = [.. stocked.Except([location, Nowhere]).Order(StringComparer.Ordinal)];
        if (others.Length == 0)
            return;

        string places = string.Join(", ", others.Select(other => $"'{other}'"));
        List<string> messages = others.Length > 1 ? input.Warnings : input.Notes;
        messages.Add($"The sales show one location, so all stock at {places} counts for it. --where can narrow that.");
    }

    private static string Bare(string location) =>
        string.Concat(location.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>A row without a location holds for the product at each location that has it.</summary>
    private static void SpreadItems(Input input, HashSet<SkuId> traded)
    {
        if (!input.Items.Exists(change => change.IsForAnyLocation))
            return;

        SkuId[] present = [.. traded.Union(input.Counts.Keys)];
        ILookup<string, SkuId> byCode = present.ToLookup(id => id.Sku);
        string[] locations = [.. LocationsOf(present)];
        IEnumerable<SkuId> Targets(ItemChange change)
        {
            bool isMeantAsItIs = change.Source == ItemSource.List && traded.Contains(change.Id);
            if (!change.IsForAnyLocation || isMeantAsItIs)
                return [change.Id];
            if (byCode.Contains(change.Id.Sku))
                return byCode[change.Id.Sku];

            Item item = change.Alone();
            IEnumerable<SkuId> ofKin = byCode[item.Replaces ?? item.Like ?? ""];
            SkuId alone = locations is [string only] ? change.Id with { Location = only } : change.Id;
            return ofKin.Select(kin => kin with { Sku = change.Id.Sku }).DefaultIfEmpty(alone);
        }

        ItemChange[] spread =
        [
            .. input.Items.SelectMany(Targets, (change, id) => change with { Id = id, IsForAnyLocation = false }),
        ];
        input.Items.Clear();
        input.Items.AddRange(spread);
    }
}
