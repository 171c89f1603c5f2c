using System.Data.Common;

namespace SkuGrid.Storage;

/// <summary>An open connection, perhaps in a transaction. Values always travel as parameters.</summary>
internal sealed class Session(Database database, DbConnection connection, DbTransaction? transaction)
{
    public DbConnection Connection => connection;

    /// <returns>How many rows the statement changed.</returns>
    public async Task<int> ExecuteAsync(string sql, params object?[] values)
    {
        await using DbCommand command = Command(sql, values);
        return await command.ExecuteNonQueryAsync();
    }

    /// <summary>Runs one statement for each row of values.</summary>
    public Task ExecuteManyAsync(string sql, IEnumerable<object?[]> rows) => database.ExecuteManyAsync(this, sql, rows);

    public async Task<List<T>> QueryAsync<T>(string sql, Func<DbDataReader, T> map, params object?[] values)
    {
        await using DbCommand command = Command(sql, values);
        await using DbDataReader reader = await command.ExecuteReaderAsync();
        List<T> rows = [];
        while (await reader.ReadAsync())
            rows.Add(map(reader));
        return rows;
    }

    /// <summary>For a query that gives exactly one row.</summary>
    public async Task<T> SingleAsync<T>(string sql, Func<DbDataReader, T> map, params object?[] values)
    {
        List<T> rows = await QueryAsync(sql, map, values);
        return rows.Single();
    }

    /// <summary>For a query that gives one row or none.</summary>
    public async Task<T?> SingleOrNullAsync<T>(string sql, Func<DbDataReader, T> map, params object?[] values)
        where T : class
    {
        List<T> rows = await QueryAsync(sql, map, values);
        return rows.SingleOrDefault();
    }

    public DbCommand Command(string sql, object?[] values)
    {
        DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.Transaction = transaction;
        for (int i = 0; i < values.Length; i++)
            command.Parameters.Add(database.Parameter(i + 1, values[i]));
        return command;
    }
}
