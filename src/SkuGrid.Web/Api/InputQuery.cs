using Microsoft.AspNetCore.Mvc;
using SkuGrid.Files;
using SkuGrid.Planning;

namespace SkuGrid.Web;

/// <summary>The options of <c>plan</c> that say how to read input.</summary>
internal sealed record InputQuery(
    [FromQuery(Name = "date")] DateOnly? Date,
    [FromQuery(Name = "period")] string? Period,
    [FromQuery(Name = "dateOrder")] string? DateOrder,
    [FromQuery(Name = "decimal")] string? Decimal,
    [FromQuery(Name = "encoding")] string? Encoding,
    [FromQuery(Name = "column")] string[]? Columns = null,
    [FromQuery(Name = "leadTime")] int? LeadTime = null,
    [FromQuery(Name = "holdingCost")] double? HoldingCost = null,
    [FromQuery(Name = "lostSaleCost")] double? LostSaleCost = null,
    [FromQuery(Name = "fillRate")] double? FillRate = null)
{
    public static DateOnly Today(TimeProvider time) => DateOnly.FromDateTime(time.GetUtcNow().UtcDateTime);

    public static DateOnly? Bounded(DateOnly? date, TimeProvider time) => date is not { } given || Limits.Allows(given, Today(time))
        ? date
        : throw new InputException("date", $"it must lie from {Limits.EarliestYear} to {Limits.YearsAhead} years ahead.");

    public PlanOptions PlanOptions(TimeProvider time) => new(Choice<PeriodKind>(Period, "period"), Bounded(Date, time));

    public ReadOptions ReadOptions(TimeProvider time) => new()
    {
        Today = Today(time),
        MaxRows = ApiLimits.Rows,
        Columns = Files.ReadOptions.ParseColumns(Columns),
        Defaults = new(LeadTime, HoldingCost, LostSaleCost, FillRate),
        DateOrder = Choice<DateOrder>(DateOrder, "dateOrder"),
        DecimalMark = Choice<DecimalMark>(Decimal, "decimal"),
        Encoding = Encoding is null ? null : TextEncoding.Named(Encoding) ?? throw new InputException("encoding", "this is not a known code page, such as windows-1250."),
    };

    private static T? Choice<T>(string? text, string name)
        where T : struct, Enum => text is null ? null
        : Choices<T>.ByName.TryGetValue(text, out T value) ? value
        : throw new InputException(name, $"choose from {string.Join(", ", Choices<T>.ByName.Keys)}.");
}
