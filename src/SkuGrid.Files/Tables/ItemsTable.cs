using SkuGrid.Inventory;
using SkuGrid.Planning;

namespace SkuGrid.Files;

/// <summary>Reads items.csv. An absent column leaves a setting as it is; an empty cell resets an optional one.</summary>
internal static class ItemsTable
{
    private static readonly Setting[] Settings =
    [
        new(new("lead_time", "lead_time_periods", "lead"), RequiredSettings.LeadTime, Numeric: true, (row, at) =>
            Set(Whole(row, at, 0, Projection.MaxLeadTime), (item, value) => item with { LeadTime = value })),
        new(new("holding_cost", "holding", "carrying_cost"), RequiredSettings.HoldingCost, Numeric: true, (row, at) =>
            Set(Positive(row, at), (item, value) => item with { HoldingCost = value })),
        GoalSetting(new("lost_sale_cost", "lost_sales_cost", "shortage_cost", "stockout_cost", "penalty"), GoalKind.LostSaleCost, Positive),
        GoalSetting(new("fill_rate", "target_fill_rate"), GoalKind.FillRate, (row, at) => row.Share(at)),
        GoalSetting(new("non_stockout", "cycle_service_level"), GoalKind.NonStockout, (row, at) => row.Share(at)),
        GoalSetting(new("backorder_cost", "backlog_cost"), GoalKind.BackorderCost, Positive),
        Quantity(new("pack_size", "case_size", "case_pack", "order_multiple"), Positive, (item, value) => item with { PackSize = value }),
        Quantity(new("min_order", "minimum_order", "min_order_quantity", "moq"), (row, at) => row.NotNegative(at), (item, value) => item with { MinOrder = value }),
        Quantity(new("max_stock", "maximum_stock", "shelf_capacity"), Positive, (item, value) => item with { MaxStock = value }),
        Quantity(new("order_cost", "ordering_cost", "fixed_order_cost"), (row, at) => row.NotNegative(at), (item, value) => item with { OrderCost = value }),
        Quantity(new("review_period"), (row, at) => Whole(row, at, 1, Projection.MaxLeadTime), (item, value) => item with { ReviewPeriod = (int?)value }),
        Quantity(new("policy_parameter"), (row, at) => row.NotNegative(at), (item, value) => item with { PolicyParameter = value }),
        Optional(new("order_days"), (row, at) => Set(Days(row, at), (item, value) => item with { OrderDays = value })),
        Optional(new("order_size"), (row, at) => Set(Choice<SizeKind>(row, at), (item, value) => item with { OrderSize = value })),
        Optional(new("rejection"), (row, at) => Set(Choice<Rejection>(row, at), (item, value) => item with { Rejection = value })),
        Optional(new("policy"), (row, at) => Set(Policy(row, at), (item, value) => item with { Policy = value })),
        Optional(new("group", "category", "product_group"), (row, at) => Set(row.Text(at), (item, value) => item with { Group = value })),
        Optional(Column.Supplier, (row, at) => Set(row.Text(at), (item, value) => item with { Supplier = value })),
        Optional(new("divisible"), (row, at) => Set(row.Flag(at) ?? false, (item, value) => item with { Divisible = value })),
        Optional(new("active"), (row, at) => Set(row.Flag(at) ?? true, (item, value) => item with { Active = value })),
    ];

    public static void Read(RowReader row)
    {
        (Setting Setting, int At)[] present = [.. Settings.Select(setting => (setting, At: row.Table.Find(setting.Column))).Where(each => each.At >= 0)];
        foreach ((Setting setting, int at) in present.Where(each => each.Setting.Numeric))
            row.Numbers(at);
        if (row.Table.Unclaimed().Select(at => row.Table.Headers[at]).Take(12).ToArray() is [_, ..] unused)
            row.Input.Warnings.Add($"{row.Table.Name}: these columns are not used: {string.Join(", ", unused)}.");

        Dictionary<SkuId, int> lines = [];
        row.ForEachRow(id =>
        {
            if (!lines.TryAdd(id, row.Table.Line))
                throw row.Refuse(row.Table.KeyColumn, $"'{id}' is already on line {lines[id]}.");

            RequiredSettings given = RequiredSettings.None;
            List<Func<Item, Item>> edits = [];
            foreach ((Setting setting, int at) in present)
            {
                if (row.Table.Omits(at) || (setting.Fills != RequiredSettings.None && row.Table[at].Length == 0))
                    continue;
                if ((given & setting.Fills) != RequiredSettings.None)
                    throw row.Refuse(at, "give only one of lost_sale_cost, fill_rate, non_stockout and backorder_cost.");
                given |= setting.Fills;
                edits.Add(setting.Read(row, at));
            }

            row.Input.Items.Add(new(id, row.Place, given, item => edits.Aggregate(item, (changed, edit) => edit(changed))));
        });
    }

    private static Func<Item, Item> Set<T>(T value, Func<Item, T, Item> set) => item => set(item, value);

    private static Setting Optional(Column column, Func<RowReader, int, Func<Item, Item>> read) => new(column, RequiredSettings.None, Numeric: false, read);

    private static Setting GoalSetting(Column column, GoalKind kind, Func<RowReader, int, double> read) =>
        new(column, RequiredSettings.Goal, Numeric: true, (row, at) => Set(read(row, at), (item, value) => item with { GoalKind = kind, GoalValue = value }));

    private static Setting Quantity(Column column, Func<RowReader, int, double> read, Func<Item, double?, Item> set) =>
        new(column, RequiredSettings.None, Numeric: true, (row, at) => Set(row.Table[at].Length == 0 ? null : read(row, at), set));

    private static double Positive(RowReader row, int at) => row.Number(at) is > 0 and var number ? number : throw row.Refuse(at, $"'{row.Table[at]}' must be above 0.");

    private static int Whole(RowReader row, int at, int least, int most) => row.Number(at) is var number && double.IsInteger(number) && number >= least && number <= most
        ? (int)number
        : throw row.Refuse(at, $"'{row.Table[at]}' must be a whole number of periods from {least} to {most}.");

    private static string Policy(RowReader row, int at) => row.Text(at) is { Length: > 0 } name ? Policies.Named(name) ?? throw row.Refuse(at, Policies.Unknown(name)) : "";

    private static T? Choice<T>(RowReader row, int at)
        where T : struct, Enum => row.Text(at) is not { Length: > 0 } name ? null
        : Choices<T>.ByName.FirstOrDefault(choice => Column.Normalize(choice.Key) == Column.Normalize(name)) is { Key: not null } found ? found.Value
        : throw row.Refuse(at, $"'{name}' is not one of {string.Join(", ", Choices<T>.ByName.Keys)}.");

    private static OrderDays Days(RowReader row, int at)
    {
        int Day(string name) => Enumerable.Range(0, 7).FirstOrDefault(day => name.Length >= 2 && ((DayOfWeek)((day + 1) % 7)).ToString().StartsWith(name, StringComparison.OrdinalIgnoreCase), -1) is >= 0 and var found
            ? found
            : throw row.Refuse(at, $"'{name}' is not a day of the week. Write days as Mon Thu, or Mon-Fri.");

        OrderDays days = OrderDays.Any;
        string text = string.Join('-', string.Concat(row.Text(at).Select(c => char.IsWhiteSpace(c) ? ' ' : c)).Split(['-', '–'], StringSplitOptions.TrimEntries));
        foreach (string[] range in text.Split([' ', ',', ';', '/', '|', '+', '.'], StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('-')))
        {
            if (range.Length > 2)
                throw row.Refuse(at, "a dash stands for a range, as in Mon-Fri. Put spaces between single days.");
            for (int day = Day(range[0]); day <= Day(range[^1]) + (Day(range[^1]) < Day(range[0]) ? 7 : 0); day++)
                days |= (OrderDays)(1 << day % 7);
        }

        return days;
    }

    private sealed record Setting(Column Column, RequiredSettings Fills, bool Numeric, Func<RowReader, int, Func<Item, Item>> Read);
}
