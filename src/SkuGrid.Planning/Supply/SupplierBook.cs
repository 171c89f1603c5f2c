using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Supply;

/// <summary>All suppliers' rows, and what follows from them for a location or an item.</summary>
internal sealed class SupplierBook
{
    private readonly Dictionary<Account, Supplier> whole;

    public SupplierBook(IEnumerable<Supplier> rows)
    {
        Rows = rows.ToDictionary(row => row.Account);
        whole = Rows.ToDictionary(row => row.Key, row => row.Value.Over(General(row.Key) ?? row.Value));
    }

    public static SupplierBook Empty { get; } = new([]);

    /// <summary>As they were given.</summary>
    public IReadOnlyDictionary<Account, Supplier> Rows { get; }

    /// <summary>The settings that hold for an account; null if no row speaks for it.</summary>
    public Supplier? For(Account account) =>
        whole.Count == 0 ? null : whole.GetValueOrDefault(account) ?? General(account);

    public SupplierTerms TermsOf(Account account) => For(account)?.Terms() ?? default;

    /// <summary>Whether an account's SKUs are ordered together.</summary>
    public bool AreJoint(Account account) => TermsOf(account).AreJoint();

    /// <summary>The item with its supplier's lead time and order days, where it has none of its own.</summary>
    public Item WithDefaults(Item item)
    {
        Supplier? supplier = For(Account.Of(item));
        if (item.LeadTimeIsDefault && supplier?.LeadTime is { } leadTime)
            item = item.WithLeadTime(leadTime);
        if (item.OrderDays != OrderDays.Any && !item.OrderDaysAreDefault)
            return item;

        OrderDays days = supplier?.OrderDays ?? OrderDays.Any;
        return days == item.OrderDays
            ? item
            : item with
            {
                OrderDays = days,
                OrderDaysAreDefault = days != OrderDays.Any,
            };
    }

    private Supplier? General(Account account) => Rows.GetValueOrDefault(account with { Location = "" });
}
