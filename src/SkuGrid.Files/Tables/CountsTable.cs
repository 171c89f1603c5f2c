using SkuGrid.Planning.Items;

namespace SkuGrid.Files;

/// <summary>Reads the stock: what is free to sell, summed over lots and bins, and what is on its way.</summary>
internal sealed class CountsTable(RowReader row)
{
    private const int Absent = TableHeader.Absent;

    // Rows of one SKU that differ under such a header are parts of its stock.
    private static readonly string[] LotWords = Column.Split(
        """
        lot batch bin serial expiry expires expiration before shelf rack aisle zone storage package pallet condition
        location warehouse store site charge mhd lagerort lagerplatz locatie emplacement lote ubicación
        """
    );
    private static readonly string[] Untracked = Column.Split("not_stocked n_a parent unlimited untracked");

    private readonly int availableAt = FindAvailable(row);
    private readonly int[] incomingAt = FindIncoming(row);
    private readonly int dateAt = FindDate(row);
    private readonly UnitReader units = UnitReader.For(row);
    private readonly Dictionary<SkuId, DateOnly> countedOn = [];
    private readonly HashSet<(SkuId Id, DateOnly Date, string Lot)> seen = [];

    public static void Read(RowReader row)
    {
        row.Input.CountsAreFromCatalogue = row.Plan.IsBeside;
        row.Input.UncountedIsZero = row.Options.Uncounted == Uncounted.Zero;
        var table = new CountsTable(row);
        if (LocationColumns(row.Plan) is { Length: > 0 } locations)
            table.ReadColumnForEachLocation(locations);
        else
            table.ReadRowForEachLocation();
    }

    /// <summary>Where an export has a column of stock for each location, those columns.</summary>
    public static (int At, string Location)[] LocationColumns(SourcePlan plan)
    {
        string[] names = plan.Sample.Names;
        IEnumerable<int> positions = plan.Sample.Positions.Where(at => names[at].Length > 0);
        if (plan.Layout?.LocationsAfter is { } last)
            return [.. positions.Where(at => at > plan.Sample.PositionOf(last)).Select(at => (at, names[at]))];
        if (plan.Layout?.LocationsPrefix is not { } prefix)
            return [];
        return
        [
            .. positions
                .Where(at => names[at].StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                .Select(at => (at, names[at][prefix.Length..].Replace('_', ' ').Trim(' ', ']'))),
        ];
    }

    private static int FindAvailable(RowReader row)
    {
        int at = row.Plan.PositionOf(StockColumns.Available);
        if (at == Absent || row.Plan.Assignment.IsByUser(StockColumns.OnHand))
            return Absent;

        // Beside the stock, a column of ones and zeros is a flag.
        double[] values = row.Plan.Sample.Profile(at).Numbers;
        bool mayBeFlag =
            values.Length > 0
            && values.All(value => value is 0 or 1)
            && row.Plan.Layout is null
            && row.Plan.Assignment.Has(StockColumns.OnHand)
            && !row.Plan.Assignment.Has(StockColumns.Committed);
        return values.Length == 0 || mayBeFlag ? Absent : row.FindNumbers(StockColumns.Available);
    }

    private static int[] FindIncoming(RowReader row)
    {
        bool isOff = row.Plan.Assignment.IsByUser(StockColumns.Incoming);
        int[] parts =
        [
            .. (row.Plan.Layout?.Incoming ?? []).Select(row.Plan.Sample.PositionOf).Where(at => at != Absent && !isOff),
        ];
        foreach (int at in parts)
            row.Header.Take(at, StockColumns.Incoming.Name);
        return [.. parts, row.FindNumbers(StockColumns.Incoming)];
    }

    // Only a list that has each SKU on several dates is read by them.
    private static int FindDate(RowReader row)
    {
        TableSample sample = row.Plan.Sample;
        int at = row.Plan.Assignment.Sure(Columns.Date).FirstOrDefault(Absent);
        bool hasRepeats = sample.Profile(row.Table.KeyAt).Values.CountBy(code => code).Any(code => code.Value > 1);
        bool hasLots = row
            .Plan.Assignment.Free()
            .Any(each => sample.Says(each, LotWords) && each != row.Plan.PositionOf(Columns.Location));
        bool isHistory = at != Absent && hasRepeats && !hasLots && sample.Profile(at).AreDates;
        return isHistory ? row.FindDates(Columns.Date) : Absent;
    }

    private void ReadColumnForEachLocation((int At, string Location)[] locations)
    {
        bool areAsOne = row.Plan.Assignment.IsByUser(Columns.Location);
        foreach ((int at, _) in locations)
        {
            row.Header.Take(at, StockColumns.OnHand.Name);
            row.DeclareNumbers(at);
        }

        row.ForEachRow(id =>
        {
            foreach ((int at, string location) in locations)
            {
                if (Quantity(at) is { } onHand)
                    Add(row.Input.Counts, areAsOne ? id : id with { Location = location }, onHand);
            }
        });
    }

    private void ReadRowForEachLocation()
    {
        int stockAt = availableAt != Absent ? availableAt : row.RequireNumbers(StockColumns.OnHand);
        bool isGross = availableAt == Absent && !row.Plan.Assignment.IsByUser(StockColumns.OnHand);
        int committedAt = isGross ? row.FindNumbers(StockColumns.Committed) : Absent;
        var expiry = new ExpiryColumn(row);
        int[] lotAt = [.. row.Header.Unclaimed().Where(MayNameAPart)];
        row.ForEachRow(id =>
        {
            if (
                Quantity(stockAt) is not { } stock
                || !IsLatest(id, out DateOnly date)
                || !IsNewPart(id, date, lotAt, expiry.At)
            )
            {
                return;
            }

            double factor = units.Factor(id);
            double free = (stock - (Quantity(committedAt) ?? 0)) * factor;
            Add(row.Input.Counts, id, free);
            if (free > 0 && expiry.Read() is { } lastDay)
                row.Input.Expiries.ListOf(id).Add(new(lastDay, free));

            double incoming = incomingAt.Sum(at => Quantity(at) ?? 0);
            if (incoming > 0)
                Add(row.Input.Incoming, id, incoming * factor);
        });

        if (availableAt != Absent || committedAt != Absent)
            row.Input.Notes.Add($"{row.Table.Name}: stock is what is available, without what customers were promised.");
        if (row.Input.Incoming.Count > 0)
        {
            row.Input.Notes.Add(
                $"{row.Table.Name}: incoming stock has no date, and is expected half way through the lead time. "
                    + "open_orders.csv can give dates."
            );
        }
    }

    // Exports have their own words for a shelf, so in them any text counts that differs from row to row.
    private bool MayNameAPart(int at)
    {
        bool isTextOfExport =
            !row.Plan.IsPlain && row.Plan.Sample.Profile(at) is { AreNumbers: false, AreDates: false };
        return !row.Plan.IsStrict && (row.Plan.Sample.Says(at, LotWords) || (isTextOfExport && !row.Plan.IsBeside));
    }

    private static void Add(Dictionary<SkuId, double> table, SkuId id, double quantity) =>
        table[id] = table.GetValueOrDefault(id) + quantity;

    private double? Quantity(int at) =>
        Untracked.Contains(Column.Normalize(row.Table[at])) ? null : row.OptionalNumber(at);

    private bool IsLatest(SkuId id, out DateOnly date)
    {
        date = dateAt == Absent ? default : row.Date(dateAt);
        DateOnly latest = countedOn.GetValueOrDefault(id);
        if (date > latest)
        {
            countedOn[id] = date;
            row.Input.Counts.Remove(id);
            row.Input.Incoming.Remove(id);
            row.Input.Expiries.Remove(id);
        }

        return date >= latest;
    }

    private bool IsNewPart(SkuId id, DateOnly date, int[] lotAt, int expiryAt)
    {
        string lot = string.Join('\n', lotAt.Append(expiryAt).Select(at => row.Table[at]));
        if (seen.Add((id, date, lot)))
        {
            if (row.Input.Counts.ContainsKey(id))
                Array.ForEach([.. lotAt.Where(at => !row.IsEmpty(at))], at => row.Header.Take(at, "lot"));
            return true;
        }

        if (!row.Plan.IsBeside)
        {
            throw row.Refuse(
                row.Table.KeyAt,
                $"'{id}' is counted twice. Rows are summed only if they differ in a lot or bin."
            );
        }

        row.PassOver("that repeat a SKU");
        return false;
    }
}
