using SkuGrid.Planning.Purchasing;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard.Parts;

namespace SkuGrid.Web.Dashboard.Pages;

/// <summary>Books what came of a purchase order on one day.</summary>
public partial class DeliveryPage
{
    private const string Closes = "close";
    private const string Waits = "wait";

    // Today is offered as the day of a delivery only while the plans are about as recent.
    private const int DaysSincePlan = 7;

    private static readonly FieldOption[] Rests = [new(Closes, "Will not come"), new(Waits, "Is still to come")];

    // By the product's code. Both outlast a move to the next page of lines.
    private readonly Dictionary<string, string> typed = [];
    private Dictionary<string, double> booked = [];

    private Dictionary<string, string> form = [];
    private string? loadedNumber;

    internal override OrderView View => OrderView.ToDeliver;

    internal override bool IsEditable => false;

    internal override int PageSize => 200;

    private DateOnly Day => Typed.Date(form["date"]) ?? throw new InputException("Came on", "give the day.");

    internal override async Task LoadListAsync()
    {
        await base.LoadListAsync();
        if (loadedNumber == NumberText)
            return;

        loadedNumber = NumberText;
        typed.Clear();

        // Whoever left the rest open must not close it by mending a slip.
        string rest = Card?.Order?.State == PurchaseState.PartReceived ? Waits : Closes;
        form = new() { ["date"] = PeriodCalendar.Iso(UsualDay()), ["rest"] = rest };
        await LoadDayAsync();
    }

    private DateOnly UsualDay()
    {
        if (LatestPlan is not { } latest)
            return Desk.Today;

        bool isCurrent =
            Desk.Today >= latest.Date && Desk.Today <= Shop.Calendar.End(latest.Period).AddDays(DaysSincePlan);
        return isCurrent ? Desk.Today : latest.Date;
    }

    private async Task LoadDayAsync()
    {
        await Desk.RequireAsync(Role.Viewer);
        if (Plan is { } plan && Card is { } card && Typed.Date(form["date"]) is { } day)
            booked = await ReadAsync(session => session.BookedOnAsync(plan.Period, card.Number.Account, day));
    }

    private double CameOnOtherDays(OrderLine line) => line.Received - booked.GetValueOrDefault(line.Order.Sku);

    private string OpenText(OrderLine line) => Shop.Exact(Math.Max(0, line.Order.Quantity - CameOnOtherDays(line)));

    private string CameText(OrderLine line)
    {
        if (typed.TryGetValue(line.Order.Sku, out string? text))
            return text;

        return booked.TryGetValue(line.Order.Sku, out double units) ? Shop.Exact(units) : OpenText(line);
    }

    private CountedLine[] Counted()
    {
        Dictionary<string, double> units = new(booked);
        foreach ((string code, string text) in typed)
        {
            units[code] = Typed.Number(Typed.WithPoint(text, Shop.Format), code)
                ?? throw new InputException(code, "give what came, or 0.");
        }

        return [.. units.Select(line => new CountedLine(line.Key, line.Value))];
    }

    private Task<bool> BookAsync(PurchaseOrder purchase)
    {
        return ChangeAsync(BookedAsync, ShowAsync);

        async Task<Outcome> BookedAsync()
        {
            // The day may have been changed by the very click that books it.
            await LoadDayAsync();
            Received received = await Desk.ReceiveAsync(
                purchase.Number,
                new(Day, Counted(), Close: form["rest"] == Closes)
            );
            string rest = received.Order.IsOpen() ? "The rest is still to come." : "The order is closed.";
            return new($"The delivery is booked. {rest}", received.Warnings);
        }

        async Task ShowAsync()
        {
            await base.LoadListAsync();
            await LoadDayAsync();
            typed.Clear();
        }
    }
}
