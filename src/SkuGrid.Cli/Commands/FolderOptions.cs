using System.CommandLine;
using System.Text;
using SkuGrid.Files;
using SkuGrid.Planning;

namespace SkuGrid.Cli;

/// <summary>The input folder, and the options that say how to read it.</summary>
internal sealed class FolderOptions
{
    private readonly Argument<string> folder = new("folder") { Description = "The folder with items.csv, sales.csv and the optional tables; or one workbook, or one sales file." };
    private readonly Option<PeriodKind?> period = CommonOptions.Choice<PeriodKind>("--period", "The length of a period. [default: from the spacing of the sales dates]");
    private readonly Option<DateOrder?> dateOrder = CommonOptions.Choice<DateOrder>("--date-order", "How to read a date such as 01/02/2024, where the files do not show it.");
    private readonly Option<DecimalMark?> decimalMark = CommonOptions.Choice<DecimalMark>("--decimal", "The decimal mark, where the files do not show it.");
    private readonly Option<Encoding?> encoding = new("--encoding")
    {
        Description = "The code page of files that are not Unicode. [default: windows-1252]",
        CustomParser = result => TextEncoding.Named(result.Tokens[0].Value) ?? CommonOptions.Refuse<Encoding>(result, "--encoding", "a known code page, such as windows-1250"),
    };

    private readonly Option<string[]> columns = new("--column") { Description = "A header of your own for a column, such as sku=Artikel; may be repeated.", HelpName = "column=header" };
    private readonly Option<int?> leadTime = CommonOptions.Whole("--lead-time", "For new SKUs that give none. With the costs too, items.csv is not needed.", 0, Inventory.Projection.MaxLeadTime);
    private readonly Option<double?> holdingCost = CommonOptions.Number("--holding-cost", "For new SKUs that give none.");
    private readonly Option<double?> lostSaleCost = CommonOptions.Number("--lost-sale-cost", "For new SKUs that give no cost or target.");
    private readonly Option<double?> fillRate = CommonOptions.Number("--fill-rate", "Instead of that cost: the share of demand to serve.");

    public FolderOptions(Command command)
    {
        command.Add(folder);
        foreach (Option option in (Option[])[period, dateOrder, decimalMark, encoding, columns, leadTime, holdingCost, lostSaleCost, fillRate])
            command.Add(option);
    }

    public PeriodKind? Period(ParseResult parsed) => parsed.GetValue(period);

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(folder);

    public Input Read(ParseResult parsed) => InputReader.ReadFolder(Path(parsed), ReadOptions(parsed));

    public ReadOptions ReadOptions(ParseResult parsed) => new()
    {
        Today = CommonOptions.Today,
        DateOrder = parsed.GetValue(dateOrder),
        DecimalMark = parsed.GetValue(decimalMark),
        Encoding = parsed.GetValue(encoding),
        Columns = Files.ReadOptions.ParseColumns(parsed.GetValue(columns)),
        Defaults = new(parsed.GetValue(leadTime), parsed.GetValue(holdingCost), parsed.GetValue(lostSaleCost), parsed.GetValue(fillRate)),
    };
}
