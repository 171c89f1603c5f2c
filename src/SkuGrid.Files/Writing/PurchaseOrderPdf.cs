using MigraDoc.DocumentObjectModel;
using MigraDoc.DocumentObjectModel.Tables;
using MigraDoc.Rendering;
using PdfSharp.Fonts;
using SkuGrid.Planning.Formats;
using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Time;
using static System.FormattableString;
using Length = MigraDoc.DocumentObjectModel.Unit;
using PdfTable = MigraDoc.DocumentObjectModel.Tables.Table;

namespace SkuGrid.Files;

/// <summary>A purchase order on A4 pages, to print or send.</summary>
internal static class PurchaseOrderPdf
{
    private const double MarginCm = 1.5;
    private const double WidthCm = 18;
    private const double TextSize = 9;
    private const double TitleSize = 16;

    // Of wide letters, about so many fit into a centimetre. A longer word would run into the next cell.
    private const double LettersInCm = 5;
    private const string PlaceToBreak = "\u200B";

    // The library's font cache is shared, and not made for several threads.
    private static readonly Lock Rendering = new();

    public static void Write(Stream stream, PurchaseOrder order)
    {
        using var file = new MemoryStream();
        lock (Rendering)
        {
            GlobalFontSettings.FontResolver ??= new PdfFonts();
            var renderer = new PdfDocumentRenderer { Document = Compose(order) };
            renderer.RenderDocument();
            renderer.PdfDocument.Save(file, closeStream: false);
        }

        file.WriteTo(stream);
    }

    private static LineColumn[] ColumnsIn(ShopFormat shop)
    {
        const string Units = "#,0.###";
        string? Number(double? value, string pattern) => value is { } known ? shop.Number(known, pattern) : null;
        string? Packs(PurchaseLine line) =>
            line.Packs is null ? null : $"{Number(line.Packs, Units)} × {Number(line.PackSize, Units)}";

        return
        [
            new("Supplier's code", WidthCm: 2.8, line => line.SupplierCode),
            new("Our code", WidthCm: 2.8, line => line.Sku),
            new("Product", WidthCm: 0, line => line.Name),
            new("Due", WidthCm: 1.9, line => PeriodCalendar.Iso(line.Due)),
            new("Packs", WidthCm: 1.8, Packs, IsNumber: true),
            new("Units", WidthCm: 1.6, line => Number(line.Quantity, Units), IsNumber: true),
            new("Each", WidthCm: 1.6, line => Number(line.UnitCost, "#,0.00##"), IsNumber: true),
            new("Value", WidthCm: 2, line => Number(line.Value, "#,0.00"), IsNumber: true),
        ];
    }

    private static Document Compose(PurchaseOrder order)
    {
        var document = new Document { Info = { Title = $"Purchase order {order.Number}" } };
        Font font = document.Styles.Normal.Font;
        font.Name = PdfFonts.Family;
        font.Size = TextSize;

        Section section = document.AddSection();
        section.PageSetup = document.DefaultPageSetup.Clone();
        section.PageSetup.LeftMargin = Length.FromCentimeter(MarginCm);
        section.PageSetup.RightMargin = Length.FromCentimeter(MarginCm);
        AddFooter(section, order);
        AddHeading(section, order);
        AddLines(section, order.Lines ?? [], ColumnsIn(order.Format()));
        AddTotals(section, order);
        return document;
    }

    private static void AddFooter(Section section, PurchaseOrder order)
    {
        Paragraph footer = section.Footers.Primary.AddParagraph($"{order.Number}, page ");
        footer.AddPageField();
        footer.AddText(" of ");
        footer.AddNumPagesField();
        footer.Format.Alignment = ParagraphAlignment.Right;
    }

    private static void AddHeading(Section section, PurchaseOrder order)
    {
        string standing = order.State switch
        {
            PurchaseState.Draft => " (draft, not approved)",
            PurchaseState.Cancelled => " (cancelled)",
            _ => "",
        };
        Paragraph title = section.AddParagraph($"Purchase order {order.Number}{standing}");
        title.Format.Font.Size = TitleSize;
        title.Format.Font.Bold = true;
        title.Format.SpaceAfter = TextSize;

        (string Label, string Text)[] facts =
        [
            ("Supplier", order.Supplier),
            ("Deliver to", order.Location),
            ("Ordered", PeriodCalendar.Iso(order.Date)),
        ];
        foreach ((string label, string text) in facts.Where(fact => fact.Text.Length > 0))
            section.AddParagraph($"{label}: {Printable(text, WidthCm)}");
        section.AddParagraph();
    }

    private static void AddLines(Section section, PurchaseLine[] lines, LineColumn[] all)
    {
        const double RuleWidth = 0.25;
        const double Padding = 2;

        // A column that no line fills is left out, and the product's takes what room there is.
        LineColumn[] shown = Array.FindAll(all, column =>
            column.WidthCm == 0 || lines.Any(line => column.Text(line) is { Length: > 0 })
        );
        double rest = WidthCm - shown.Sum(column => column.WidthCm);
        shown = Array.ConvertAll(shown, column => column.WidthCm == 0 ? column with { WidthCm = rest } : column);

        PdfTable table = section.AddTable();
        table.TopPadding = Padding;
        table.BottomPadding = Padding;
        table.Borders.Bottom.Width = RuleWidth;
        foreach (LineColumn column in shown)
        {
            table.AddColumn(Length.FromCentimeter(column.WidthCm)).Format.Alignment = column.IsNumber
                ? ParagraphAlignment.Right
                : ParagraphAlignment.Left;
        }

        Row header = AddRow(table, shown, column => column.Header);
        header.HeadingFormat = true;
        header.Format.Font.Bold = true;
        foreach (PurchaseLine line in lines)
            AddRow(table, shown, column => column.Text(line));
    }

    private static Row AddRow(PdfTable table, LineColumn[] columns, Func<LineColumn, string?> textOf)
    {
        Row row = table.AddRow();
        foreach ((int index, LineColumn column) in columns.Index())
        {
            string text = textOf(column) ?? "";
            row.Cells[index]
                .AddParagraph(
                    column.IsNumber || text.Length <= "yyyy-mm-dd".Length
                        ? Plain(text)
                        : Printable(text, column.WidthCm)
                );
        }

        return row;
    }

    private static void AddTotals(Section section, PurchaseOrder order)
    {
        ShopFormat shop = order.Format();
        int unpriced = order.Lines?.Count(line => line.Value is null) ?? 0;
        List<string> totals = [Invariant($"{order.LineCount:N0} line(s)")];
        if (unpriced < order.LineCount)
        {
            totals.Add(
                $"Goods: {shop.Money(order.Value)}"
                    + (unpriced > 0 ? Invariant($", without {unpriced:N0} unpriced line(s)") : "")
            );
        }

        if (order.DeliveryCost > 0)
        {
            totals.Add($"Delivery: {shop.Money(order.DeliveryCost)}");
            totals.Add($"Total: {shop.Money(order.Value + order.DeliveryCost)}");
        }

        section.AddParagraph();
        foreach (string total in totals)
            section.AddParagraph(total).Format.Alignment = ParagraphAlignment.Right;
    }

    private static string Plain(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static string Printable(string text, double widthCm)
    {
        string Breakable(string word) =>
            string.Join(
                PlaceToBreak,
                word.EnumerateRunes().Chunk((int)(LettersInCm * widthCm)).Select(part => string.Concat(part))
            );
        return string.Join(' ', Plain(text).Split(' ').Select(Breakable));
    }

    private sealed record LineColumn(
        string Header,
        double WidthCm,
        Func<PurchaseLine, string?> Text,
        bool IsNumber = false
    );
}
