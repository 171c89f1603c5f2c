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
        TimeProvider time
    )
    {
        foreach (DroppedFile file in dropped)
        {
            if (!InputReader.MayHoldTables(file.AsChosen))
            {
                throw new InputException(
                    file.Name,
                    "choose which table this file holds, or remove it. It must be CSV, gzipped CSV or .xlsx."
                );
            }
        }

        InputQuery query = QueryOf(form);
        InputFile[] files = [.. dropped.Select(file => file.AsChosen)];
        return new ImportRequest(files, query.ReadOptions(time), query.PlanOptions(time));
    }

    private static InputQuery QueryOf(Dictionary<string, string> form)
    {
        return new InputQuery(
            Date: ParseDate(Text("date")),
            Period: Text("period"),
            DateOrder: Text("dateOrder"),
            Decimal: Text("decimal"),
            Encoding: Text("encoding"),
            Columns: Text("column")?.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            LeadTime: Typed.WholeNumber(Text("leadTime"), "Lead time"),
            HoldingCost: Typed.Number(Text("holdingCost"), "Holding cost"),
            LostSaleCost: Typed.Number(Text("lostSaleCost"), "Lost sale cost"),
            FillRate: Typed.Number(Text("fillRate"), "Fill rate")
        );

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
