using System.Globalization;

namespace SkuGrid.Files;

/// <summary>The expiry dates of a stock list. An export's own header for them is followed only where they are beyond doubt.</summary>
internal sealed class ExpiryColumn
{
    private readonly RowReader row;
    private readonly bool isAskedFor;

    public ExpiryColumn(RowReader row)
    {
        this.row = row;
        int at = row.Plan.PositionOf(StockColumns.Expires);
        if (at == TableHeader.Absent)
            return;

        isAskedFor =
            row.Plan.Sample.Keys[at] == StockColumns.Expires.Key || row.Plan.Assignment.IsByUser(StockColumns.Expires);
        if (isAskedFor)
        {
            At = row.FindDates(StockColumns.Expires);
        }
        else if (row.Plan.Sample.Profile(at).Values.All(text => IsoDate(text) is not null))
        {
            At = row.Header.Find(StockColumns.Expires);
        }
        else
        {
            row.Input.Notes.Add(
                $"{row.Table.Name}: to use '{row.Header[at]}' as expiry dates, give --column expires=\"{row.Header[at]}\"."
            );
        }
    }

    public int At { get; } = TableHeader.Absent;

    /// <summary>That of the current row; null if it has none.</summary>
    public DateOnly? Read()
    {
        if (row.IsEmpty(At))
            return null;
        return isAskedFor ? row.Date(At) : IsoDate(row.Table[At]);
    }

    private static DateOnly? IsoDate(string text)
    {
        const string Format = "yyyy-MM-dd";
        ReadOnlySpan<char> day = text.AsSpan(0, Math.Min(text.Length, Format.Length));
        return DateOnly.TryParseExact(day, Format, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : null;
    }
}
