using System.CommandLine;
using System.Text;
using SkuGrid.Files;
using SkuGrid.Inventory;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

/// <summary>The input folder, and the options that say how to read it.</summary>
internal sealed class FolderOptions
{
    private readonly Argument<string> folder = new("folder")
    {
        Description =
            "The folder with items.csv, sales.csv and the optional tables; or one workbook, or one sales file.",
    };
    private readonly Option<PeriodKind?> period = CommonOptions.Choice<PeriodKind>(
        "--period",
        "The length of a period. [default: from the spacing of the sales dates]"
    );
    private readonly Option<DateOrder?> dateOrder = CommonOptions.Choice<DateOrder>(
        "--date-order",
        "How to read a date such as 01/02/2024, where the files do not show it."
    );
    private readonly Option<DecimalMark?> decimalMark = CommonOptions.Choice<DecimalMark>(
        "--decimal",
        "The decimal mark, where the files do not show it."
    );
    private readonly Option<Encoding?> encoding = CommonOptions.CodePage(
        "--encoding",
        "The code page of files that are not Unicode. [default: windows-1252]"
    );
    private readonly Option<string[]> columns = CommonOptions.Repeated(
        "--column",
        "A header of your own for a column, such as sku=Artikel; may be repeated.",
        helpName: "column=header"
    );
    private readonly Option<int?> leadTime = CommonOptions.Whole(
        "--lead-time",
        "For new SKUs that give none. With the costs too, items.csv is not needed.",
        least: 0,
        most: Projection.MaxLeadTime
    );
    private readonly Option<double?> holdingCost = CommonOptions.Number(
        "--holding-cost",
        "For new SKUs that give none."
    );
    private readonly Option<double?> lostSaleCost = CommonOptions.Number(
        "--lost-sale-cost",
        "For new SKUs that give no cost or target."
    );
    private readonly Option<double?> fillRate = CommonOptions.Number(
        "--fill-rate",
        "Instead of that cost: the share of demand to serve."
    );

    public void AddTo(Command command)
    {
        command.Add(folder);
        command.AddOptions(period, dateOrder, decimalMark, encoding, columns);
        command.AddOptions(leadTime, holdingCost, lostSaleCost, fillRate);
    }

    public FolderRequest ReadRequest(ParseResult parsed) =>
        new(
            Path: parsed.GetRequiredValue(folder),
            Period: parsed.GetValue(period),
            DateOrder: parsed.GetValue(dateOrder),
            DecimalMark: parsed.GetValue(decimalMark),
            Encoding: parsed.GetValue(encoding),
            ColumnPairs: parsed.GetValue(columns),
            Defaults: ReadDefaults(parsed)
        );

    private ItemDefaults ReadDefaults(ParseResult parsed) =>
        new(
            LeadTime: parsed.GetValue(leadTime),
            HoldingCost: parsed.GetValue(holdingCost),
            LostSaleCost: parsed.GetValue(lostSaleCost),
            FillRate: parsed.GetValue(fillRate)
        );
}
