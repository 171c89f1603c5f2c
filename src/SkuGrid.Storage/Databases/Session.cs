using System.Data.Common;

namespace SkuGrid.Storage;

/// <summary>An open connection, perhaps in a transaction. Values always travel as parameters.</summary>
internal sealed record Session(Database Database, DbConnection Connection)
{
    private const int PatientSeconds = 300;

    public DbTransaction? Transaction { get; init; }

    /// <summary>Whether a statement may take minutes. Otherwise it is given up after seconds.</summary>
    public bool IsPatient { get; init; }

    /// <summary>Stops the statement that is running, on the server too.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <param name="brief">The connection's own limit, where 0 is none.</param>
    public int TimeoutSeconds(int brief) => IsPatient && brief > 0 ? Math.Max(brief, PatientSeconds) : brief;

    /// <returns>How many rows the statement changed.</returns>
    public async Task<int> ExecuteAsync(string sql, params object?[] values)
    {
        await using DbCommand command = Command(sql, values);
        return await command.ExecuteNonQueryAsync(Cancellation);
    }

    /// <summary>Runs one statement for each row of values.</summary>
    public Task ExecuteManyAsync(string sql, IEnumerable<object?[]> rows) => Database.ExecuteManyAsync(this, sql, rows);

    /// <summary>Inserts rows that are given column by column.</summary>
    public Task InsertAsync(string table, params ColumnValues[] columns) =>
        columns[0].Values.Length == 0 ? Task.CompletedTask : Database.InsertAsync(this, table, columns);

    public async Task<List<T>> QueryAsync<T>(string sql, Func<DbDataReader, T> map, params object?[] values)
    {
        await using DbCommand command = Command(sql, values);
        await using DbDataReader reader = await command.ExecuteReaderAsync(Cancellation);
        List<T> rows = [];
        while (await reader.ReadAsync(Cancellation))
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
        DbCommand command = Connection.CreateCommand();
        command.CommandText = sql;
        command.Transaction = Transaction;
        command.CommandTimeout = TimeoutSeconds(command.CommandTimeout);
        for (int i = 0; i < values.Length; i++)
            command.Parameters.Add(Database.Parameter(i + 1, values[i]));
        return command;
    }
}
