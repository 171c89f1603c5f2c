namespace SkuGrid.Files;

/// <summary>Tells which table a file or sheet holds that is not named after one.</summary>
internal static class TableRecognition
{
    private static readonly string[] SalesWords = Column.Split(
        """
        sales sale sold transactions transaction till pos verkauf verkäufe umsatz verkopen ventes ventas
        """
    );
    private static readonly string[] StockWords = Column.Split(
        """
        stock stocks inventory count counts stocktake bestand lagerbestand inventur voorraad inventaire inventario
        existencias
        """
    );
    private static readonly string[] ItemWords = Column.Split(
        """
        items products product catalog catalogue listings articles assortment artikel artikelen produits productos
        """
    );
    private static readonly string[] PurchaseWords = Column.Split(
        """
        purchase purchases purchasing po open incoming inbound bestellungen inkooporders
        """
    );
    private static readonly string[] ReceivedWords = Column.Split("received receiving deliveries grn wareneingang");
    private static readonly string[] PromotionWords = Column.Split("promotions promotion promos promo");
    private static readonly string[] ForecastWords = Column.Split("forecast forecasts");

    // Tables that look like sales, and are not.
    private static readonly string[] OtherWords = Column.Split(
        """
        returns refunds waste wastage shrink shrinkage transfers adjustments promotions promotion promos events
        holidays budget targets prices pricelist price overrides override closures quotes quotations
        """
    );
    private static readonly string[] CopyWords = Column.Split("old copy backup bak kopie copie copia previous");

    // Only SkuGrid writes these.
    private static readonly string[] OwnHeaders = Column.Split(
        "lead_time_demand projected_stock stockout_chance p10 p90"
    );
    private static readonly string[] SellingHeaders = Column.Split(
        """
        customer customer_name customer_id contact_name client buyer
        """
    );
    private static readonly string[] NoSalesHeaders = Column.Split("promotion promised received mean forecast");

    /// <summary>Whether these are orders or forecasts that SkuGrid wrote, perhaps with some columns deleted.</summary>
    public static bool IsOwnOutput(TableSample sample) =>
        sample.Keys.Intersect(OwnHeaders).Count() > 1
        || sample.Keys.SequenceEqual(PurchaseOrderFile.Headers.Select(Column.Normalize))
        || (sample.Has("due") && sample.Has("policy") && sample.Has("sku"));

    public static bool IsCalledACopy(string name) => IsCalled(name, CopyWords);

    public static bool IsCalledSales(string name) => IsCalled(name, SalesWords);

    public static bool IsCalledStock(string name) => IsCalled(name, StockWords);

    /// <summary>Whether the name says that it is something else than any table that would be guessed.</summary>
    public static bool IsCalledOtherwise(string name) => IsCalled(name, OtherWords) && !IsCalled(name, SalesWords);

    /// <summary>Null where neither the columns nor the name settle it.</summary>
    /// <param name="columns">An assignment to try things on.</param>
    public static KnownTable? Of(Assignment columns)
    {
        TableSample sample = columns.Sample;
        KeyColumns.Find(columns, isPlain: false);
        if (!columns.Has(Columns.Sku))
            return null;
        if (sample.DateHeaders.Length > 1)
            return OfWideTable(sample);

        if (IsPromotions(columns))
            return KnownTable.Promotions;

        if (IsOpenOrders(columns))
            return KnownTable.OpenOrders;

        KeyColumns.FindDate(columns, isPlain: false);
        bool hasDates = columns.Has(Columns.Date) && sample.Profile(columns.PositionOf(Columns.Date)).AreDates;
        return hasDates ? OfDatedTable(columns) : OfUndatedTable(columns);
    }

    /// <summary>Whether a header says that it is stock, which "quantity" alone does not.</summary>
    public static bool ShowsStock(Assignment columns)
    {
        TableSample sample = columns.Sample;
        IEnumerable<int> candidates = columns
            .Candidates(StockColumns.OnHand)
            .Concat(columns.Candidates(StockColumns.Available));
        IEnumerable<int> vague = Columns.Quantity.CandidatesIn(sample.Keys).Append(sample.PositionOf("count"));
        bool isGiven = columns.IsDecided(StockColumns.OnHand) && columns.Has(StockColumns.OnHand);
        return isGiven || candidates.Except(vague).Any(at => sample.Profile(at).Numbers.Length > 0);
    }

    private static bool IsCalled(string name, string[] words) => Column.Words(name).Any(words.Contains);

    private static KnownTable? OfWideTable(TableSample sample)
    {
        if (sample.Profile(sample.DateHeaders[0]).AreFlags)
            return KnownTable.InStock;
        bool isOther =
            IsCalledOtherwise(sample.Name)
            || IsCalled(sample.Name, [.. ForecastWords, .. StockWords, .. PurchaseWords]);
        return isOther && !IsCalledSales(sample.Name) ? null : KnownTable.Sales;
    }

    // A report of what promotions sold has a quantity.
    private static bool IsPromotions(Assignment columns)
    {
        string name = columns.Sample.Name;
        bool isCalledSo = IsCalled(name, PromotionWords) && !IsCalledSales(name);
        return isCalledSo && CalendarTables.HasDays(columns) && !columns.Has(Columns.Quantity);
    }

    // An invoice has a due date too.
    private static bool IsOpenOrders(Assignment columns)
    {
        TableSample sample = columns.Sample;
        if (!columns.Has(StockColumns.Due) || !columns.Has(StockColumns.Delivered) || IsCalledSales(sample.Name))
            return false;
        bool isFromSupplier = columns.Has(Columns.Supplier) || IsCalled(sample.Name, PurchaseWords);
        return !sample.Keys.Intersect(SellingHeaders).Any() && (isFromSupplier || !columns.Has(Columns.Date));
    }

    private static KnownTable? OfDatedTable(Assignment columns)
    {
        TableSample sample = columns.Sample;
        string name = sample.Name;
        bool isCalledSales = IsCalledSales(name);
        bool hasQuantity = columns.Has(Columns.Quantity);
        if (!isCalledSales && columns.Has(StockColumns.Mean) && (IsCalled(name, ForecastWords) || !hasQuantity))
            return KnownTable.Forecasts;
        if (!isCalledSales && !hasQuantity && (ShowsStock(columns) || ItemsTable.HasSettings(columns)))
            return OfUndatedTable(columns);
        if (IsCalled(name, ReceivedWords) && hasQuantity && !isCalledSales)
            return KnownTable.Receipts;
        if (isCalledSales)
            return KnownTable.Sales;

        bool isOfOneDay = sample.Profile(columns.PositionOf(Columns.Date)).Values.Distinct().Count() == 1;
        if (IsCalled(name, StockWords) && isOfOneDay)
            return KnownTable.Stock;

        bool isPurchases =
            IsCalled(name, PurchaseWords)
            || (sample.Keys.Intersect(NoSalesHeaders).Any() && (!hasQuantity || columns.Has(Columns.Supplier)));
        bool isListOfItems = IsCalled(name, ItemWords) && !hasQuantity && !columns.Has(Columns.Receipt);
        if (isListOfItems)
            return KnownTable.Items;
        bool isStockOverTime =
            IsCalled(name, StockWords)
            && !sample.Rows.Any(row => TableSample.Cell(row, columns.PositionOf(Columns.Quantity)).StartsWith('-'));
        return isPurchases || isStockOverTime || IsCalledOtherwise(name) ? null : KnownTable.Sales;
    }

    private static KnownTable? OfUndatedTable(Assignment columns)
    {
        string name = columns.Sample.Name;
        bool isCalledStock = IsCalled(name, StockWords);
        if (IsCalled(name, ItemWords) && !isCalledStock && !IsCalledSales(name))
            return KnownTable.Items;
        if (ShowsStock(columns) || (isCalledStock && columns.Has(StockColumns.OnHand)))
            return KnownTable.Stock;
        bool isSummaryOfSales = columns.Has(Columns.Quantity) || IsCalledSales(name);
        bool hasMoney = columns.Has(Columns.UnitCost) || columns.Has(Columns.Price);
        return ItemsTable.HasSettings(columns) || (hasMoney && !isSummaryOfSales) ? KnownTable.Items : null;
    }
}
