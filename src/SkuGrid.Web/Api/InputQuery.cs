using System.Text;
using Microsoft.AspNetCore.Mvc;
using SkuGrid.Files;
using SkuGrid.Planning.Announcing;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard;

namespace SkuGrid.Web;

/// <summary>The options of <c>plan</c> that say how to read input.</summary>
internal sealed record InputQuery(
    [FromQuery(Name = "date")] DateOnly? Date,
    [FromQuery(Name = "period")] string? Period,
    [FromQuery(Name = "dateOrder")] string? DateOrder,
    [FromQuery(Name = "decimal")] string? Decimal,
    [FromQuery(Name = "encoding")] string? Encoding,
    [FromQuery(Name = "column")] string[]? Columns = null,
    [FromQuery(Name = "leadTime")] string? LeadTime = null,
    [FromQuery(Name = "holdingCost")] double? HoldingCost = null,
    [FromQuery(Name = "lostSaleCost")] double? LostSaleCost = null,
    [FromQuery(Name = "fillRate")] double? FillRate = null,
    [FromQuery(Name = "holdingRate")] string? HoldingRate = null,
    [FromQuery(Name = "where")] string[]? Filters = null,
    [FromQuery(Name = "table")] string[]? Tables = null,
    [FromQuery(Name = "negatives")] string? Negatives = null,
    [FromQuery(Name = "uncounted")] string? Uncounted = null,
    [FromQuery(Name = "overlap")] string? Overlap = null,
    [FromQuery(Name = "forget")] bool? Forget = null,
    [FromQuery(Name = "country")] string? CountryCode = null
)
{
    public static DateOnly Today(TimeProvider time) => DateOnly.FromDateTime(time.GetUtcNow().UtcDateTime);

    public static void CheckDate(DateOnly? date, TimeProvider time)
    {
        if (date is { } given && !Limits.Allows(given, Today(time)))
        {
            throw new InputException(
                "date",
                $"it must lie from {Limits.EarliestYear} to {Limits.YearsAhead} years ahead."
            );
        }
    }

    public PlanOptions PlanOptions(TimeProvider time)
    {
        PeriodKind? period = ParseChoice<PeriodKind>(Period, "period");
        CheckDate(Date, time);
        return new PlanOptions(period, Date);
    }

    public ReadOptions ReadOptions(TimeProvider time) =>
        new()
        {
            Today = Today(time),
            MaxRows = ApiLimits.Rows,
            Columns = [.. (Columns ?? []).Select(ColumnMapping.Parse)],
            Filters = [.. (Filters ?? []).Select(RowFilter.Parse)],
            Tables = [.. (Tables ?? []).Select(TableChoice.Parse)],
            Negatives = ParseChoice<Negatives>(Negatives, "negatives"),
            Uncounted = ParseChoice<Uncounted>(Uncounted, "uncounted"),
            Overlap = ParseChoice<Overlap>(Overlap, "overlap"),
            Forgets = Forget ?? false,
            Country = CountryCode is null ? null : Country.Parse(CountryCode, "country"),
            Defaults = new(
                ParseLeadTime(),
                HoldingCost,
                LostSaleCost,
                FillRate,
                Typed.Number(HoldingRate, "holdingRate")
            ),
            DateOrder = ParseChoice<DateOrder>(DateOrder, "dateOrder"),
            DecimalMark = ParseChoice<DecimalMark>(Decimal, "decimal"),
            Encoding = ParseEncoding(Encoding),
        };

    /// <summary>The same, with what the store remembers of earlier files.</summary>
    public async Task<ReadOptions> ReadOptionsAsync(TimeProvider time, Database database) =>
        ReadOptions(time).With(await database.ReadAsync(ReadingRows.ReadingsAsync));

    private Duration? ParseLeadTime()
    {
        if (string.IsNullOrEmpty(LeadTime))
            return null;
        return Duration.Parse(LeadTime) ?? throw new InputException("leadTime", $"it must be {Duration.Examples}.");
    }

    private static Encoding? ParseEncoding(string? name)
    {
        if (name is null)
            return null;

        return TextEncoding.Named(name)
            ?? throw new InputException("encoding", "this is not a known code page, such as windows-1250.");
    }

    public static T? ParseChoice<T>(string? text, string parameter)
        where T : struct, Enum
    {
        if (text is null)
            return null;
        if (Choices<T>.ByName.TryGetValue(text, out T value))
            return value;

        throw new InputException(parameter, $"choose from {string.Join(", ", Choices<T>.ByName.Keys)}.");
    }
}
