using System.Data.Common;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Storage;

/// <summary>
/// Planners' own quantities. One for an order already placed changes its record, and amends the SKU's pipeline.
/// </summary>
internal static class OverrideRows
{
    /// <summary>A period's overrides, by SKU id.</summary>
    public static async Task<Dictionary<int, Override>> OverridesAsync(
        this Session session,
        Period period,
        int firstId,
        int lastId
    )
    {
        const string Sql =
            "SELECT sku_id, quantity, set_at FROM overrides WHERE period = $1 AND sku_id BETWEEN $2 AND $3";
        var rows = await session.QueryAsync(
            Sql,
            row => (SkuId: row.GetInt32(0), Override: ReadOverride(row)),
            period,
            firstId,
            lastId
        );
        return rows.ToDictionary();
    }

    /// <summary>Checks and stores an input's overrides, and adds their warnings to it.</summary>
    /// <returns>Whether anything changed, and the SKUs whose placed orders did.</returns>
    public static async Task<(bool Changed, List<SkuRow> Amended)> SetOverridesAsync(
        this Session session,
        Input input,
        Dictionary<SkuId, SkuRow> skus,
        PeriodCalendar calendar,
        Period? latestPlanned,
        Signature signature
    )
    {
        OverrideRules.Check(input, id => skus[id].Item, calendar);

        IEnumerable<SkuOverride> given = input.Overrides.SelectMany(
            sku => sku.Value,
            (sku, row) => new SkuOverride(skus[sku.Key], row)
        );
        var writer = new OverrideWriter(session, calendar, latestPlanned, signature.At);
        foreach (IGrouping<Period, SkuOverride> ofPeriod in given.GroupBy(each => calendar.PeriodOf(each.Given.Date)))
            await writer.WritePeriodAsync(ofPeriod.Key, [.. ofPeriod]);

        await session.RecordAsync(signature, [.. writer.Changes]);
        input.Warnings.AddRange(OverrideRules.Warnings(writer.WithoutOrder, writer.AlreadyDue, writer.FarAboveNeed));
        return (writer.Changes.Count > 0, writer.Amended);
    }

    private static Override ReadOverride(DbDataReader row) => new(Quantity: row.GetDouble(1), At: row.GetTime(2));

    private static Task<int> SaveOverrideAsync(this Session session, Period period, int skuId, Override? own)
    {
        if (own is null)
            return session.ExecuteAsync("DELETE FROM overrides WHERE period = $1 AND sku_id = $2", period, skuId);

        const string Sql = """
            INSERT INTO overrides (period, sku_id, quantity, set_at) VALUES ($1, $2, $3, $4)
            ON CONFLICT (period, sku_id) DO UPDATE SET quantity = $3, set_at = $4
            """;
        return session.ExecuteAsync(Sql, period, skuId, own.Quantity, own.At.ToUnixTimeMilliseconds());
    }

    private readonly record struct SkuOverride(SkuRow Sku, DatedOverride Given);

    /// <summary>Writes one input's overrides, and notes what came of them.</summary>
    private sealed class OverrideWriter(
        Session session,
        PeriodCalendar calendar,
        Period? latestPlanned,
        DateTimeOffset now
    )
    {
        public List<AuditEntry> Changes { get; } = [];

        public List<SkuRow> Amended { get; } = [];

        public List<Place> WithoutOrder { get; } = [];

        public List<Place> AlreadyDue { get; } = [];

        public List<Place> FarAboveNeed { get; } = [];

        public async Task WritePeriodAsync(Period period, SkuOverride[] overrides)
        {
            int firstId = overrides.Min(each => each.Sku.Id);
            int lastId = overrides.Max(each => each.Sku.Id);
            Dictionary<int, Override> stored = await session.OverridesAsync(period, firstId, lastId);
            Dictionary<int, Order> orders = await session.OrdersAsync(period, firstId, lastId);

            List<int> ended = await session.EndedAccountsAsync(period);
            int amendedBefore = Amended.Count;
            foreach ((SkuRow sku, DatedOverride given) in overrides)
            {
                Override? earlier = stored.GetValueOrDefault(sku.Id);
                if (OverrideRules.IsRepeat(given, earlier))
                    continue;

                Order? placed = orders.GetValueOrDefault(sku.Id);
                if (placed?.Account is { } account && ended.Contains(account))
                    throw OverrideRules.OnEndedOrder(given.Place, new(placed.Date, account));

                await WriteAsync(period, sku, given, placed);
                double? before = placed?.Quantity ?? earlier?.Quantity;
                DateOnly date = calendar.Start(period);
                Changes.Add(
                    given.Quantity is null
                        ? AuditEntry.OfUndoneOverride(sku.Item.Id, date, before, placed?.PolicyQuantity())
                        : AuditEntry.OfOverride(sku.Item.Id, date, before, given.Quantity)
                );
            }

            if (Amended.Count > amendedBefore)
                await session.SumUpAsync(period);
        }

        private async Task WriteAsync(Period period, SkuRow sku, DatedOverride given, Order? placed)
        {
            Override? own = given.Quantity is { } quantity ? new Override(quantity, now) : null;
            await session.SaveOverrideAsync(period, sku.Id, own);
            if (OverrideRules.LacksItsOrder(own, placed, period, latestPlanned))
                WithoutOrder.Add(given.Place);

            OrderRevision? revision = placed is null
                ? null
                : OverrideRules.Revise(placed, own, period, calendar, latestPlanned);
            if (revision is null)
                return;

            await session.ReviseOrdersAsync(period, [(sku.Id, revision.Order)]);
            await session.AddAmendmentAsync(sku.Id, revision.KnownPeriod, revision.Amendment, now);
            Amended.Add(sku);
            if (revision.WasAlreadyDue)
                AlreadyDue.Add(given.Place);
            if (OverrideRules.IsFarAboveNeed(revision.Order, sku.Item.Rules().Smallest))
                FarAboveNeed.Add(given.Place);
        }
    }
}
