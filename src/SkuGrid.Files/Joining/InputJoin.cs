using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Files;

/// <summary>Puts the parts of one table into the input.</summary>
internal static class InputJoin
{
    // A name with this many digits has a date in it.
    private const int DigitsOfDate = 6;

    public static void Join(KnownTable table, List<Part> parts, Input input)
    {
        List<Part> oldestFirst =
        [
            .. parts.OrderBy(part => part.Stamp.Length).ThenBy(part => part.Stamp, StringComparer.Ordinal),
        ];
        if (table == KnownTable.Sales)
            SalesJoin.Join(parts, input);
        else if (table == KnownTable.Stock)
            JoinCounts(Current(oldestFirst, input, CountsOf), input);
        else if (table == KnownTable.OpenOrders)
            JoinOpenOrders(Current(oldestFirst, input, OpenOrdersOf), input);
        else
            JoinDated(oldestFirst, input);

        // A list of products has the last word over the prices beside the stock.
        foreach (Part part in oldestFirst.OrderBy(part => !part.Plan.IsBeside))
            input.Items.AddRange(part.Input.Items);
    }

    private static Dictionary<SkuId, double> CountsOf(Input part) => part.Counts;

    private static Dictionary<SkuId, double> OpenOrdersOf(Input part) =>
        (part.OpenOrders ?? []).ToDictionary(sku => sku.Key, sku => sku.Value.Sum(order => order.Quantity));

    /// <summary>Of lists that each say how things stand, those that another does not repeat or outdate.</summary>
    private static List<Part> Current(
        List<Part> oldestFirst,
        Input input,
        Func<Input, Dictionary<SkuId, double>> totals
    )
    {
        List<Part> current = [];
        foreach (Part newer in oldestFirst)
        {
            current.RemoveAll(older => IsOutdated(older, newer, input, totals));
            current.Add(newer);
        }

        return current;
    }

    private static bool IsOutdated(Part older, Part newer, Input input, Func<Input, Dictionary<SkuId, double>> totals)
    {
        Dictionary<SkuId, double> ofOlder = totals(older.Input);
        Dictionary<SkuId, double> ofNewer = totals(newer.Input);
        Overlap? asked = newer.Plan.Options.Overlap;
        if (asked == Overlap.Add || !ofOlder.Keys.Any(ofNewer.ContainsKey))
            return false;

        bool isCopy = !ofOlder.Except(ofNewer).Any();
        bool isLater =
            older.Stamp.Length >= DigitsOfDate
            && older.Stamp != newer.Stamp
            && older.Plan.Sample.Fingerprint == newer.Plan.Sample.Fingerprint;
        if (!isCopy && !isLater && asked is null)
        {
            throw new InputException(
                newer.Name,
                $"{older.Name} has other figures for the same SKUs. {Part.OverlapHint}"
            );
        }

        List<string> messages = isCopy ? input.Notes : input.Warnings;
        messages.Add($"{older.Name} was not used, since {newer.Name} has the same SKUs and comes later by its name.");
        return true;
    }

    private static void JoinCounts(List<Part> parts, Input input)
    {
        foreach (Input part in parts.Select(part => part.Input))
        {
            foreach ((SkuId id, double onHand) in part.Counts)
                input.Counts[id] = input.Counts.GetValueOrDefault(id) + onHand;
            foreach ((SkuId id, double incoming) in part.Incoming)
                input.Incoming[id] = input.Incoming.GetValueOrDefault(id) + incoming;
            foreach ((SkuId id, List<DatedUnits> lots) in part.Expiries)
                input.Expiries.ListOf(id).AddRange(lots);
            input.CountsAreFromCatalogue = part.CountsAreFromCatalogue;
            input.UncountedIsZero |= part.UncountedIsZero;
        }
    }

    private static void JoinOpenOrders(List<Part> parts, Input input)
    {
        foreach (Part part in parts)
        {
            input.OpenOrders ??= [];
            foreach ((SkuId id, List<Delivery> orders) in part.Input.OpenOrders ?? [])
                input.OpenOrders.ListOf(id).AddRange(orders);
        }
    }

    private static void JoinDated(List<Part> oldestFirst, Input input)
    {
        foreach ((int file, Part part) in oldestFirst.Index())
            JoinDated(part.Input, file, input);
    }

    /// <summary>A later file's rows replace an earlier one's for the same SKU and date.</summary>
    private static void JoinDated(Input part, int file, Input input)
    {
        SalesJoin.Add(part, input);
        Replace(part.Receipts, input.Receipts, receipt => receipt.Due);
        Replace(part.Waste, input.Waste, row => row.Date);
        Replace(part.Forecasts, input.Forecasts, forecast => forecast.Date);
        Replace(part.Overrides, input.Overrides, own => own.Date);

        // Which days a promotion's date stands for is known only with the calendar, so they are replaced later.
        foreach ((SkuId id, List<DatedPromotion> rows) in part.Promotions)
            input.Promotions.ListOf(id).AddRange(rows.Select(row => row with { File = file }));
        input.Events.AddRange(part.Events);
        input.Suppliers.AddRange(part.Suppliers);
        if (part.SupplierClosures is { } closures)
            input.SupplierClosures = [.. input.SupplierClosures ?? [], .. closures];
    }

    private static void Replace<T>(
        Dictionary<SkuId, List<T>> later,
        Dictionary<SkuId, List<T>> table,
        Func<T, DateOnly> dateOf
    )
    {
        foreach ((SkuId id, List<T> rows) in later)
        {
            HashSet<DateOnly> dates = [.. rows.Select(dateOf)];
            List<T> known = table.ListOf(id);
            known.RemoveAll(row => dates.Contains(dateOf(row)));
            known.AddRange(rows);
        }
    }
}
