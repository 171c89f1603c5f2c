using SkuGrid.Files;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web.Dashboard;

/// <summary>The files of an import, and the options that were typed for them.</summary>
internal sealed record ImportRequest(InputFile[] Files, ReadOptions Read, PlanOptions Plan)
{
    public static ImportRequest Of(
        IReadOnlyList<DroppedFile> dropped,
        Dictionary<string, string> form,
        IEnumerable<ColumnMapping> chosen,
        TimeProvider time
    )
    {
        if (dropped.FirstOrDefault(file => !file.AsNamed.IsTabular) is { } other)
            throw new InputException(other.Name, "remove this file. Tables are read from CSV, Excel and Parquet.");

        InputQuery query = QueryOf(form);
        InputFile[] files = [.. dropped.Select(file => file.AsChosen)];
        ReadOptions read = query.ReadOptions(time);
        return new ImportRequest(files, read with { Columns = [.. chosen, .. read.Columns] }, query.PlanOptions(time));
    }

    private static InputQuery QueryOf(Dictionary<string, string> form)
    {
        return new InputQuery(
            Date: ParseDate(Text("date")),
            Period: Text("period"),
            DateOrder: Text("dateOrder"),
            Decimal: Text("decimal"),
            Encoding: Text("encoding"),
            Columns: List("column"),
            LeadTime: Text("leadTime"),
            HoldingCost: Typed.Number(Text("holdingCost"), "Holding cost"),
            LostSaleCost: Typed.Number(Text("lostSaleCost"), "Lost sale cost"),
            FillRate: Typed.Number(Text("fillRate"), "Fill rate"),
            HoldingRate: Text("holdingRate"),
            Filters: List("where"),
            Negatives: Text("negatives"),
            Uncounted: Text("uncounted"),
            Overlap: Text("overlap"),
            Forget: Text("forget") is not null
        );

        string[]? List(string field) =>
            Text(field)?.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        string? Text(string field)
        {
            string? text = form.GetValueOrDefault(field);
            return string.IsNullOrWhiteSpace(text) ? null : text.Trim();
        }
    }

    private static DateOnly? ParseDate(string? text)
    {
        if (text is null)
            return null;

        return Typed.Date(text) ?? throw new InputException("Date", "write it as 2024-04-15.");
    }
}
