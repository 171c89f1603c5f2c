using System.Data.Common;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>The suppliers' settings, and the number of each supplier and location.</summary>
internal static class SupplierRows
{
    public static async Task<SupplierBook> SuppliersAsync(this Session session)
    {
        const string Sql = "SELECT supplier, location, settings FROM suppliers";
        return new(await session.QueryAsync(Sql, row => StoredJson.ReadSupplier(row.GetAccount(0), row.GetString(2))));
    }

    public static Task SaveSuppliersAsync(this Session session, IEnumerable<Supplier> suppliers)
    {
        const string Sql = """
            INSERT INTO suppliers (supplier, location, settings) VALUES ($1, $2, $3)
            ON CONFLICT (supplier, location) DO UPDATE SET settings = excluded.settings
            """;
        return session.ExecuteManyAsync(
            Sql,
            suppliers.Select(each =>
                new object?[] { each.Account.Supplier, each.Account.Location, StoredJson.Write(each) }
            )
        );
    }

    public static async Task<Dictionary<Account, int>> AccountsAsync(this Session session)
    {
        const string Sql = "SELECT supplier, location, id FROM accounts";
        var rows = await session.QueryAsync(Sql, row => (row.GetAccount(0), row.GetInt32(2)));
        return rows.ToDictionary();
    }

    /// <summary>Numbers those that are new, in their order. The transaction must hold the store's lock.</summary>
    public static async Task AddAccountsAsync(this Session session, IEnumerable<Account> accounts)
    {
        Account[] given = [.. accounts.Distinct()];
        if (given.Length == 0)
            return;

        Dictionary<Account, int> known = await session.AccountsAsync();
        await session.ExecuteManyAsync(
            "INSERT INTO accounts (id, supplier, location) VALUES ($1, $2, $3)",
            given
                .Except(known.Keys)
                .Order()
                .Select(
                    (account, index) => new object?[] { known.Count + 1 + index, account.Supplier, account.Location }
                )
        );
    }

    /// <summary>Notes that an account has had a receipt in a period, unless it has had an earlier one.</summary>
    public static Task NoteReceiptsAsync(this Session session, IEnumerable<(Account Account, Period Known)> firsts)
    {
        const string Sql = """
            UPDATE accounts SET receipts_since = $3
            WHERE supplier = $1 AND location = $2 AND (receipts_since IS NULL OR receipts_since > $3)
            """;
        return session.ExecuteManyAsync(
            Sql,
            firsts.Select(each => new object?[] { each.Account.Supplier, each.Account.Location, each.Known })
        );
    }

    /// <summary>Reads a supplier's name, and the location from the next column.</summary>
    public static Account GetAccount(this DbDataReader row, int column) =>
        new(row.GetString(column), row.GetString(column + 1));
}
