namespace SkuGrid.Files;

/// <summary>One column of a file's first rows.</summary>
/// <param name="Header">As the file has it.</param>
/// <param name="Use">What it was read as; null if it was not.</param>
/// <param name="Cells">The first of them.</param>
/// <param name="IsDate">Whether its header is a date, as in a table with a column for each.</param>
internal sealed record ShownColumn(string Header, string? Use, string[] Cells, bool IsDate);

/// <summary>The top of a file or sheet as it was understood, for a person to check and correct.</summary>
/// <param name="File">Its name.</param>
/// <param name="Columns">Of those that are headed by dates, only the first few.</param>
/// <param name="Uses">The columns that its table can have; none if it was not recognised.</param>
internal sealed record FirstRows(string File, ShownColumn[] Columns, string[] Uses)
{
    private const int Rows = 4;
    private const int DatesShown = 3;

    /// <param name="sample">The file or sheet.</param>
    /// <param name="headers">Its header, once for each table that it was read as.</param>
    public static FirstRows Of(TableSample sample, IReadOnlyList<TableHeader> headers)
    {
        ShownColumn ColumnAt(int at)
        {
            string? use = headers.Select(header => header.UseOf(at)).FirstOrDefault(each => each is not null);
            return new(
                sample.Names[at],
                use,
                [.. sample.Rows.Take(Rows).Select(row => TableSample.Cell(row, at))],
                IsDate: sample.DateHeaders.Contains(at)
            );
        }

        IEnumerable<int> shown = sample.Positions.Except(sample.DateHeaders.Skip(DatesShown));
        IEnumerable<string> uses = headers.SelectMany(header => header.AskedFor()).Distinct();
        return new(sample.Name, [.. shown.Select(ColumnAt)], [.. uses]);
    }
}
