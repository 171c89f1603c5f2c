using System.Text.RegularExpressions;

namespace SkuGrid.Files;

/// <summary>
/// Fills in what an export leaves to be understood: an order's fields on its later lines, and a row's code.
/// </summary>
internal sealed partial class RowCompletion(SourcePlan plan, TableHeader header)
{
    private const int Absent = TableHeader.Absent;

    private static readonly string[] OnlyVariant = ["", "regular", "default", "default title", "standard"];

    private readonly int ownerAt = plan.PositionOf(
        plan.Table == KnownTable.Sales ? Columns.Receipt : SalesColumns.Parent
    );
    private readonly int nameAt = plan.PositionOf(Columns.ProductName);
    private readonly int variantAt = plan.PositionOf(Columns.Variant);
    private readonly int[] carriedAt = [.. plan.CarriedColumns()];
    private readonly string[] carried = new string[header.Count];
    private readonly bool hasBracketedCodes = plan.HasBracketedCodes();
    private string? owner;
    private string heading = "";

    /// <summary>Null where the rows are complete as they are.</summary>
    public static Action<Table>? For(SourcePlan plan, TableHeader header)
    {
        var completion = new RowCompletion(plan, header);
        if (completion.ownerAt != Absent && plan.Table != KnownTable.Sales)
            header.Take(completion.ownerAt, SalesColumns.Parent.Name);
        if (completion.variantAt != Absent)
            header.Take(completion.variantAt, Columns.Variant.Name);

        bool isNeeded =
            completion.ownerAt != Absent
            || completion.variantAt != Absent
            || completion.hasBracketedCodes
            || plan.CodeIsInHeadings
            || plan.NameStandsInForCode;
        return isNeeded ? completion.Complete : null;
    }

    /// <summary>Whether a cell has the form [CODE] Name.</summary>
    public static bool IsBracketed(string cell) => CodeInBrackets().IsMatch(cell);

    private void Complete(Table row)
    {
        if (plan.CodeIsInHeadings)
        {
            TakeCodeFromHeading(row);
            return;
        }

        if (ownerAt != Absent)
            CarryDown(row);
        if (variantAt != Absent && nameAt != Absent)
            AddVariantToName(row);
        if (hasBracketedCodes)
            Split(row, CodeInBrackets().Match(row[row.KeyAt]));
        if (plan.NameStandsInForCode && row.IsEmpty(row.KeyAt))
            row[row.KeyAt] = row[nameAt];
    }

    // A line belongs to the order above it if it repeats its number, or has neither a number nor a date.
    private void CarryDown(Table row)
    {
        string own = row[ownerAt];
        bool continues = owner is not null && (own.Length > 0 ? own == owner : row.IsEmpty(row.DateAt));
        if (!continues)
            owner = own.Length > 0 ? own : null;
        else if (row.IsEmpty(row.KeyAt) && row.IsEmpty(nameAt) && row.IsEmpty(variantAt))
            return;

        row[ownerAt] = owner ?? "";
        foreach (int at in carriedAt)
        {
            if (!continues)
                carried[at] = row[at];
            else if (row.IsEmpty(at))
                row[at] = carried[at];
        }
    }

    private void AddVariantToName(Table row)
    {
        string variant = row[variantAt];
        bool isWorthAdding =
            !OnlyVariant.Contains(variant, StringComparer.OrdinalIgnoreCase)
            && !row[nameAt].Contains(variant, StringComparison.Ordinal);
        if (isWorthAdding && !row.IsEmpty(nameAt))
            row[nameAt] = $"{row[nameAt]} ({variant})";
    }

    private void TakeCodeFromHeading(Table row)
    {
        bool isLine = row[row.DateAt].Any(char.IsAsciiDigit) && row.Filled() > 1;
        if (isLine)
        {
            row[row.KeyAt] = heading;
            Split(row, CodeBeforeName().Match(heading));
            return;
        }

        string text = Enumerable
            .Range(0, header.Count)
            .Select(at => row[at])
            .FirstOrDefault(cell => cell.Length > 0, "");
        heading = row.Filled() == 1 ? text : "";
        row[row.KeyAt] = "";
        row[row.DateAt] = "";
    }

    private void Split(Table row, Match codeAndName)
    {
        if (!codeAndName.Success)
            return;
        row[row.KeyAt] = codeAndName.Groups["code"].Value;
        if (nameAt != Absent && nameAt != row.KeyAt)
            row[nameAt] = codeAndName.Groups["name"].Value;
    }

    [GeneratedRegex(@"^\[(?<code>[^\]]+)\]\s+(?<name>.+)$")]
    private static partial Regex CodeInBrackets();

    [GeneratedRegex(@"^(?<code>\S*[0-9-]\S*) \((?<name>.+)\)$")]
    private static partial Regex CodeBeforeName();
}
