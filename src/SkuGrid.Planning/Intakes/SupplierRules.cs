using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Intakes;

/// <summary>What an input makes of the suppliers, and which of their terms are refused or will not work.</summary>
internal static class SupplierRules
{
    /// <summary>Throws if any supplier's terms make no sense together.</summary>
    public static SupplierBook After(Input input, SupplierBook stored)
    {
        if (input.Suppliers.Count == 0)
            return stored;

        Dictionary<Account, Supplier> rows = new(stored.Rows);
        foreach (SupplierChange change in input.Suppliers)
            rows[change.Account] = change.Edit(rows.GetValueOrDefault(change.Account) ?? new(change.Account));

        var book = new SupplierBook(rows.Values);
        List<Problem> problems = [];
        foreach (Account account in rows.Keys.Order())
        {
            SupplierChange? change = input.Suppliers.FindLast(each => each.Account.Supplier == account.Supplier);
            if (change is not null && book.For(account) is { MaxTrucks: not null, TruckSize: null })
                problems.Add(new(change.Place with { Column = "max_trucks" }, $"'{account}' needs a truck_size too."));
        }

        InputException.ThrowIfAny(problems);
        return book;
    }

    /// <param name="input">The input, to whose warnings this adds.</param>
    /// <param name="suppliers">As they are after it.</param>
    /// <param name="items">All items if the input has suppliers, and otherwise those that it changes.</param>
    public static void Warn(Input input, SupplierBook suppliers, IReadOnlyCollection<Item> items)
    {
        if (suppliers.Rows.Count == 0)
            return;

        WarnOfUnknown(input, items);
        (Item Item, Supplier Supplier)[] supplied =
        [
            .. items
                .Where(item => item.Active)
                .SelectMany(item => new[] { suppliers.For(Account.Of(item)) }.OfType<Supplier>(), ValueTuple.Create),
        ];
        void Warn(Func<Item, Supplier, bool> applies, string what)
        {
            SkuId[] ids = [.. supplied.Where(each => applies(each.Item, each.Supplier)).Select(each => each.Item.Id)];
            if (ids.Length > 0)
                input.Warnings.Add($"{SkuId.Several(ids)}, {what}");
        }

        Warn(
            (item, supplier) => item.UnitCost is null && (supplier.MinValue > 0 || supplier.FreeOver > 0),
            "have no unit_cost, and count for nothing towards their supplier's min_value or free_over. "
                + "If none of an order's SKUs has one, those terms are not kept."
        );
        Warn(
            (item, supplier) => item.LacksHoldingCost() && supplier.DeliveryCost > 0,
            "have neither a unit_cost nor a holding_cost to weigh their supplier's delivery_cost against. "
                + "They are taken to be like its other SKUs. If none has one, that cost is not weighed."
        );
        Warn(
            (item, supplier) => !supplier.Terms().Fits(Math.Max(1, item.Rules().Smallest) * (item.Size ?? 1)),
            "cannot be ordered, since their smallest order does not fit into their supplier's trucks."
        );
    }

    private static void WarnOfUnknown(Input input, IReadOnlyCollection<Item> items)
    {
        if (input.Suppliers.Count == 0 || items.Count == 0)
            return;

        HashSet<Account> known = [.. items.Select(Account.Of), .. items.Select(item => new Account(item.Supplier, ""))];
        SupplierChange[] unknown = [.. input.Suppliers.Where(change => !known.Contains(change.Account))];
        if (unknown is [SupplierChange first, ..])
        {
            input.Warnings.Add(
                $"{first.Place}: no item has {unknown.Length} of the suppliers, such as '{first.Account}'. "
                    + "Names and locations must match items.csv exactly."
            );
        }
    }
}
