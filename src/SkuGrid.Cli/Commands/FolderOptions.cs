using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using SkuGrid.Files;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

/// <summary>The files and folders of the input, and the options that say how to read them.</summary>
internal sealed class FolderOptions
{
    private readonly Argument<string[]> paths = new("path")
    {
        Description = "Exports of sales, stock and products, of any name, or folders that hold them.",
        Arity = ArgumentArity.OneOrMore,
        Validators = { RefuseUnknownOptions },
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
        "A header of your own for a column, such as sku=Artikel, or none to switch it off; may be repeated.",
        helpName: "column=header"
    );
    private readonly Option<string[]> filters = CommonOptions.Repeated(
        "--where",
        "Read only such rows, as in Status=Paid|Shipped or Channel!=Wholesale; may be repeated.",
        helpName: "header=values"
    );
    private readonly Option<string[]> tables = CommonOptions.Repeated(
        "--table",
        "The table that a file or sheet holds, such as stock=count.csv; may be repeated.",
        helpName: "table=file"
    );
    private readonly Option<Negatives?> negatives = CommonOptions.Choice<Negatives>(
        "--negatives",
        "What negative quantities among the sales are. [default: returns, unless most are negative]"
    );
    private readonly Option<Uncounted?> uncounted = CommonOptions.Choice<Uncounted>(
        "--uncounted",
        "The stock of a SKU that its location's count leaves out. [default: keep]"
    );
    private readonly Option<Overlap?> overlap = CommonOptions.Choice<Overlap>(
        "--overlap",
        "What to do where files have different figures for the same SKUs and dates."
    );
    private readonly Option<bool> forget = CommonOptions.Flag(
        "--forget",
        "Drop the options that the store remembers for these files."
    );
    private readonly Option<Duration?> leadTime = CommonOptions.Time(
        "--lead-time",
        "For new SKUs that give none: periods, or a time such as 7d, 2w or 10wd. With it, sales alone are enough."
    );
    private readonly Option<double?> holdingRate = CommonOptions.Number(
        "--holding-rate",
        "For new SKUs: a year's holding cost as a share of the unit cost. [default: 25%]"
    );
    private readonly Option<double?> holdingCost = CommonOptions.Number(
        "--holding-cost",
        "Instead of that rate: the cost of holding a unit for a period."
    );
    private readonly Option<double?> lostSaleCost = CommonOptions.Number(
        "--lost-sale-cost",
        "For new SKUs that give no cost or target. [default: price less unit cost]"
    );
    private readonly Option<double?> fillRate = CommonOptions.Number(
        "--fill-rate",
        "Instead of that cost: the share of demand to serve. [default: 95%, where no margin is known]"
    );

    private readonly Option<string> country = CommonOptions.Text(
        "--country",
        "Learn the effect of this country's public holidays, such as DE. A store keeps it until it is given none."
    );

    public void AddTo(Command command)
    {
        command.Add(paths);
        command.AddOptions(leadTime, holdingRate, holdingCost, lostSaleCost, fillRate, country);
        command.AddOptions(period, dateOrder, decimalMark, encoding, columns, filters, tables);
        command.AddOptions(negatives, uncounted, overlap, forget);
    }

    /// <summary>Throws if an option is malformed.</summary>
    public FolderRequest ReadRequest(ParseResult parsed) =>
        new(parsed.GetRequiredValue(paths), parsed.GetValue(period), ReadOptions(parsed));

    // An argument of many values would take a misspelt option for a path.
    private static void RefuseUnknownOptions(ArgumentResult result)
    {
        foreach (Token token in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
            result.AddError($"Unrecognized option '{token.Value}'.");
    }

    private ReadOptions ReadOptions(ParseResult parsed) =>
        new()
        {
            Today = Surroundings.Today,
            DateOrder = parsed.GetValue(dateOrder),
            DecimalMark = parsed.GetValue(decimalMark),
            Encoding = parsed.GetValue(encoding),
            Columns = [.. (parsed.GetValue(columns) ?? []).Select(ColumnMapping.Parse)],
            Filters = [.. (parsed.GetValue(filters) ?? []).Select(RowFilter.Parse)],
            Tables = [.. (parsed.GetValue(tables) ?? []).Select(TableChoice.Parse)],
            Negatives = parsed.GetValue(negatives),
            Uncounted = parsed.GetValue(uncounted),
            Overlap = parsed.GetValue(overlap),
            Forgets = parsed.GetValue(forget),
            Defaults = ReadDefaults(parsed),
            Country = parsed.GetValue(country) is { } code ? Country.Parse(code, country.Name) : null,
        };

    private ItemDefaults ReadDefaults(ParseResult parsed) =>
        new(
            LeadTime: parsed.GetValue(leadTime),
            HoldingCost: parsed.GetValue(holdingCost),
            LostSaleCost: parsed.GetValue(lostSaleCost),
            FillRate: parsed.GetValue(fillRate),
            HoldingRate: parsed.GetValue(holdingRate)
        );
}
