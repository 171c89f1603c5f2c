using System.Reflection;
using Parquet;
using Parquet.Schema;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Files;

/// <summary>A Parquet file as a table: its fields are the header, and row i is on line i + 2.</summary>
internal sealed class ParquetSource(InputFile file) : ITableSource
{
    public string Name => file.Name;

    public string Table => file.Stem;

    public IEnumerable<Dialect> Dialects(ReadOptions options, Action<string> warn) =>
        [new("Parquet", DecimalMark.Point, () => new Rows(Name, Guarded(Name, OpenReader)), Escaped: false)];

    /// <summary>The library reads only asynchronously, and has no exception of its own for a damaged file.</summary>
    private static T Guarded<T>(string name, Func<Task<T>> read)
    {
        try
        {
            return Task.Run(read).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(name, "this is not a Parquet file, or it is damaged. Save it again, or as CSV.");
        }
    }

    private Task<ParquetReader> OpenReader() => ParquetReader.CreateAsync(file.Open(), leaveStreamOpen: false);

    /// <summary>Holds one group of rows at a time, and of it only the columns that are asked for.</summary>
    private sealed class Rows(string name, ParquetReader reader) : IRowSource
    {
        private const int MostRowsInGroup = 100_000_000;

        private readonly DataField[] fields =
        [
            .. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray),
        ];
        private readonly Dictionary<int, Array> columns = [];
        private int group = -1;
        private int rowsInGroup;
        private int row = -1;

        public int Line { get; private set; }

        public int Count => fields.Length;

        public string this[int column] => Line == 1 ? fields[column].Name : TypedCell.Text(ValueAt(column));

        public double? NumberAt(int column) => TypedCell.Number(ValueAt(column));

        public bool Read()
        {
            Line++;
            if (Line == 1)
                return true;

            row++;
            while (row >= rowsInGroup)
            {
                if (group + 1 >= reader.RowGroupCount)
                    return false;
                StartNextGroup();
            }

            return true;
        }

        public void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

        private static async Task<Array> ReadValuesAsync<T>(ParquetRowGroupReader rows, DataField field)
            where T : struct
        {
            if (!field.IsNullable)
            {
                var required = new T[rows.RowCount];
                await rows.ReadAsync<T>(field, required.AsMemory());
                return required;
            }

            var optional = new T?[rows.RowCount];
            await rows.ReadAsync<T>(field, optional.AsMemory());
            return optional;
        }

        private void StartNextGroup()
        {
            group++;
            row = 0;
            columns.Clear();
            long count = reader.RowGroups[group].RowCount;
            if (count is < 0 or > MostRowsInGroup)
                throw new InputException(name, $"it has a group of more than {MostRowsInGroup:N0} rows.");
            rowsInGroup = (int)count;
        }

        private object? ValueAt(int column)
        {
            if (!columns.TryGetValue(column, out Array? values))
            {
                values = Guarded(name, () => ReadColumnAsync(fields[column]));
                columns[column] = values;
            }

            return values.GetValue(row);
        }

        private async Task<Array> ReadColumnAsync(DataField field)
        {
            using ParquetRowGroupReader rows = reader.OpenRowGroupReader(group);
            string?[] texts = new string?[rowsInGroup];
            if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
            {
                await rows.ReadAsync(field, texts.AsMemory());
                return texts;
            }

            // Raw bytes read as empty.
            if (!field.ClrType.IsValueType || field.ClrType == typeof(ReadOnlyMemory<byte>))
                return texts;

            Func<ParquetRowGroupReader, DataField, Task<Array>> ofAnyType = ReadValuesAsync<int>;
            MethodInfo ofItsType = ofAnyType.Method.GetGenericMethodDefinition().MakeGenericMethod(field.ClrType);
            return await ofItsType.CreateDelegate<Func<ParquetRowGroupReader, DataField, Task<Array>>>()(rows, field);
        }
    }
}
