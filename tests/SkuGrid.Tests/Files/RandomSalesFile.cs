using System.Globalization;
using System.Text;
using SkuGrid.Files;
using SkuGrid.Planning.Sales;

namespace SkuGrid.Tests.Files;

/// <summary>A table of random sales, written in a random dialect.</summary>
internal sealed record RandomSalesFile(string Name, byte[] Bytes, (string Sku, SalesEntry Entry)[] Rows)
{
    /// <summary>Codes that a careless reader or writer would change or confuse.</summary>
    public static readonly string[] AwkwardCodes =
    [
        "0017",
        "17",
        "abc",
        "ABC",
        "1E5",
        "a/b c",
        "=1+1",
        "Café",
        "12\" pizza, hot",
        "a;b",
        "two\nlines",
        "_x0041_",
    ];

    private static readonly string[] DateFormats =
    [
        "yyyy-MM-dd",
        "dd/MM/yyyy",
        "M/d/yyyy",
        "d.M.yy",
        "d MMM yyyy",
        "MMMM d, yyyy",
        "yyyy-MM-ddTHH:mm:ss",
        "dd/MM/yyyy HH:mm",
        "serial",
        "week",
    ];

    private static readonly DateOnly ExcelDayZero = new(1899, 12, 30);

    public static RandomSalesFile Draw(Random random)
    {
        Dialect dialect = DrawDialect(random);
        (string Sku, SalesEntry Entry)[] rows = DrawRows(random);
        int[] columnOrder = [0, 1, 2, 3, 4];
        random.Shuffle(columnOrder);
        bool quoteAll = Pick(random, true, false, false);
        string text = new Writer(random, dialect, columnOrder, quoteAll).Table(rows);

        Encoding encoding = TextEncoding.Named(Pick(random, "utf-8", "utf-16", "utf-16BE", "windows-1252"));
        string name = Pick(random, "sales.csv", "Sales.TXT", "SALES.csv.gz");
        bool marked = encoding is UnicodeEncoding || Pick(random, true, false);
        byte[] byteOrderMark = marked ? encoding.GetPreamble() : [];
        byte[] bytes = [.. byteOrderMark, .. encoding.GetBytes(text)];
        bool packed = name.EndsWith(".gz", StringComparison.Ordinal);
        return new(name, packed ? Gzip.Pack(bytes) : bytes, rows);
    }

    private static T Pick<T>(Random random, params T[] values) => values[random.Next(values.Length)];

    private static Dialect DrawDialect(Random random)
    {
        string delimiter = Pick(random, ",", ";", "\t", "|");
        string newline = Pick(random, "\n", "\r\n", "\r");
        bool decimalComma = Pick(random, true, false);
        bool grouped = Pick(random, true, false);
        string dateFormat = Pick(random, DateFormats);
        string[] flags = Pick(random, "true false", "YES NO", "1 0").Split(' ');
        var marks = new NumberFormatInfo
        {
            NumberDecimalSeparator = decimalComma ? "," : ".",
            NumberGroupSeparator = Pick(random, decimalComma ? "." : ",", " ", "'"),
        };
        return new(delimiter, newline, dateFormat, grouped ? "#,0.###" : "0.###", marks, Yes: flags[0], No: flags[1]);
    }

    private static (string Sku, SalesEntry Entry)[] DrawRows(Random random)
    {
        List<(string, SalesEntry)> rows = [];
        int days = random.Next(30);
        for (int day = 0; day < days; day++)
        {
            string sku = Pick(random, AwkwardCodes);
            double quantity = random.Next(-2, 3_000_000) / Pick(random, 1.0, 8, 1000);
            bool inStock = Pick(random, true, false);
            rows.Add((sku, SalesEntry.OfSale(new DateOnly(2023, 12, 20).AddDays(day), quantity, inStock)));
        }

        // The last row shows which of day and month comes first, and which mark is decimal.
        rows.Add(("17", SalesEntry.OfSale(new(2024, 3, 25), 0.5, true)));
        return [.. rows];
    }

    private sealed record Dialect(
        string Delimiter,
        string Newline,
        string DateFormat,
        string NumberFormat,
        NumberFormatInfo Marks,
        string Yes,
        string No
    );

    /// <summary>Writes a table, with a title, empty lines, notes and a total thrown in at random.</summary>
    private sealed class Writer(Random random, Dialect dialect, int[] columnOrder, bool quoteAll)
    {
        public string Table((string Sku, SalesEntry Entry)[] rows)
        {
            string title = Pick(random, "", "Sales report" + dialect.Newline);
            string header = Line(
                Pick(random, "sku", "Product", " ITEM "),
                Pick(random, "date", "Sales Date"),
                Pick(random, "quantity", "Qty"),
                Pick(random, "in_stock", "In Stock"),
                "note"
            );
            string body = string.Concat(rows.Select(row => Row(row.Sku, row.Entry)));
            string total = Pick(random, "", Line("Total", "", "1", "", ""));
            return title + header + body + total;
        }

        private static string IsoWeekDate(DateOnly date)
        {
            int weekday = ((int)date.DayOfWeek + 6) % 7 + 1;
            return $"{ISOWeek.GetYear(date)}-W{ISOWeek.GetWeekOfYear(date):00}-{weekday}";
        }

        private string Row(string sku, SalesEntry entry)
        {
            string date = Date(entry.Date);
            string quantity = (entry.Sold - entry.Returned).ToString(dialect.NumberFormat, dialect.Marks);
            string inStock = entry.InStock == true ? dialect.Yes : dialect.No;
            string note = Pick(random, "", "x\ny");
            return Line(sku, date, quantity, inStock, note);
        }

        private string Date(DateOnly date) =>
            dialect.DateFormat switch
            {
                "serial" => (date.DayNumber - ExcelDayZero.DayNumber).ToString(CultureInfo.InvariantCulture),
                "week" => IsoWeekDate(date),
                _ => date.ToDateTime(new(random.Next(24), 30))
                    .ToString(dialect.DateFormat, CultureInfo.InvariantCulture),
            };

        private string Line(params string[] cells)
        {
            string line = string.Join(dialect.Delimiter, columnOrder.Select(column => Quoted(cells[column])));
            string emptyLine = Pick(random, "", "", "", dialect.Newline);
            return line + dialect.Newline + emptyLine;
        }

        private string Quoted(string cell)
        {
            bool needsQuotes = cell.IndexOfAny([dialect.Delimiter[0], '"', '\n']) >= 0;
            return quoteAll || needsQuotes ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
        }
    }
}
