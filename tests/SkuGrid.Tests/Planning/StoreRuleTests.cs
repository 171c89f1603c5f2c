using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Tests.Planning;

/// <summary>The rules that the store asks before it writes. Days count from Monday, 6 January 2025.</summary>
public sealed class StoreRuleTests
{
    private static readonly PeriodCalendar Daily = PeriodCalendar.Daily;
    private static readonly PeriodCalendar Weekly = new(PeriodKind.Week);
    private static readonly DateTimeOffset Noon = new(2025, 1, 6, 12, 0, 0, TimeSpan.Zero);
    private static readonly Item Widget = new()
    {
        Id = new("A", ""),
        LeadTime = 2,
        HoldingCost = 1,
        GoalValue = 19,
    };

    // Placed on day 0 and due on day 2. It brings the position from 4 + 3 to 17.
    private static readonly Order OrderOf10 = new()
    {
        Date = Date(0),
        Sku = "A",
        Location = "",
        Quantity = 10,
        Due = Date(2),
        Policy = NamedPolicy.ContinuousReview.Name,
        OnHand = 4,
        InTransit = 3,
        Target = 17,
    };

    [Fact]
    public void Two_overrides_in_one_week_are_refused_at_the_second()
    {
        Input input = WithOverrides(OverrideOn(day: 0, quantity: 5, line: 2), OverrideOn(day: 6, quantity: 7, line: 3));

        OverrideRules.Check(input, _ => Widget, Daily);
        Assert.Equal(
            "overrides.csv, line 3, column quantity: 'A' already has an override for this period, on line 2.",
            Refusal(() => OverrideRules.Check(input, _ => Widget, Weekly))
        );
    }

    [Fact]
    public void An_override_may_be_a_fraction_only_for_a_divisible_item()
    {
        Input input = WithOverrides(OverrideOn(day: 0, quantity: 2.5));

        OverrideRules.Check(input, _ => Widget with { Divisible = true }, Daily);
        Assert.Contains("must be a whole number", Refusal(() => OverrideRules.Check(input, _ => Widget, Daily)));
    }

    [Fact]
    public void Of_30_bad_overrides_the_first_25_are_reported()
    {
        Input input = WithOverrides([.. Enumerable.Range(1, 30).Select(day => OverrideOn(day, 0.5, line: day))]);

        InputException error = Assert.Throws<InputException>(() => OverrideRules.Check(input, _ => Widget, Daily));
        Assert.Equal(Enumerable.Range(1, 25), error.Problems.Select(problem => problem.Place.Line));
    }

    [Theory]
    [InlineData(5.0, 5.0, true)]
    [InlineData(null, null, true)]
    [InlineData(6.0, 5.0, false)]
    [InlineData(null, 5.0, false)]
    [InlineData(0.0, null, false)]
    public void An_override_is_a_repeat_if_its_quantity_is_on_record(double? given, double? onRecord, bool isRepeat) =>
        Assert.Equal(isRepeat, OverrideRules.IsRepeat(OverrideOn(day: 0, given), Own(onRecord)));

    [Theory]
    [InlineData(5.0, 0, true)]
    [InlineData(5.0, 1, true)]
    [InlineData(5.0, -1, false)]
    [InlineData(5.0, null, false)]
    [InlineData(null, 0, false)]
    public void An_override_lacks_its_order_only_once_its_period_is_past_planning(
        double? quantity,
        int? plannedDay,
        bool lacks
    )
    {
        Period? latestPlanned = Day(0) + plannedDay;

        Assert.Equal(lacks, OverrideRules.LacksItsOrder(Own(quantity), placed: null, Day(0), latestPlanned));
        Assert.False(OverrideRules.LacksItsOrder(Own(quantity), OrderOf10, Day(0), latestPlanned));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void Overriding_10_with_4_takes_6_off_the_pipeline(int plannedDay, bool wasAlreadyDue)
    {
        OrderRevision revision = OverrideRules.Revise(OrderOf10, Own(4), Day(0), Daily, Day(plannedDay));

        Assert.Equal(OrderOf10 with { Quantity = 4, Proposed = 10, OverriddenAt = Noon }, revision.Order);
        Assert.Equal(new Amendment(0, Day(0), Due: Day(2), Change: -6, AtSale: false), revision.Amendment);
        Assert.Equal(Day(plannedDay), revision.KnownPeriod);
        Assert.Equal(wasAlreadyDue, revision.WasAlreadyDue);
    }

    [Fact]
    public void Withdrawing_that_override_puts_the_6_back()
    {
        OrderRevision revision = OverrideRules.Revise(OrderOf10.With(Own(4)), own: null, Day(0), Daily, Day(0));

        Assert.Equal(OrderOf10, revision.Order);
        Assert.Equal(6, revision.Amendment.Change);
    }

    [Fact]
    public void An_override_with_the_quantity_already_ordered_revises_nothing() =>
        Assert.Null(OverrideRules.Revise(OrderOf10, Own(10), Day(0), Daily, Day(0)));

    [Fact]
    public void A_warning_counts_its_overrides_and_points_to_the_first()
    {
        Assert.Empty(OverrideRules.Warnings(withoutOrder: [], alreadyDue: [], farAboveNeed: []));
        Assert.Collection(
            OverrideRules.Warnings(withoutOrder: [Line(4), Line(9)], alreadyDue: [Line(7)], farAboveNeed: []),
            first => Assert.StartsWith("overrides.csv, line 4: 2 override(s), such as this one, have no order", first),
            second => Assert.StartsWith("overrides.csv, line 7: 1 order(s), such as this one, were already", second)
        );
    }

    [Theory]
    [InlineData(null, 10)]
    [InlineData(4.0, 6)]
    [InlineData(12.0, -2)]
    public void Receipts_of_7_and_3_go_on_record_as_the_difference_to_the_days_total(double? onRecord, double change)
    {
        List<Receipt> changes = ReceiptRules.Changes(
            [new(Date(1), 7), new(Date(1), 3)],
            _ => onRecord,
            _ => false,
            Daily,
            null
        );

        Assert.Equal([new Receipt(Date(1), Period: Day(1), Known: Day(1), change)], changes);
    }

    [Fact]
    public void Receipts_sent_again_change_nothing_even_if_their_sum_is_inexact() =>
        Assert.Empty(ReceiptRules.Changes([new(Date(1), 0.1), new(Date(1), 0.2)], _ => 0.3, _ => false, Daily, null));

    [Fact]
    public void A_receipt_of_nothing_goes_on_record_once()
    {
        Delivery[] nothing = [new(Date(1), 0)];

        Assert.Single(ReceiptRules.Changes(nothing, _ => null, _ => false, Daily, null));
        Assert.Empty(ReceiptRules.Changes(nothing, _ => 0, _ => false, Daily, null));
    }

    [Fact]
    public void A_receipt_that_is_sent_late_is_known_in_the_latest_period_planned()
    {
        List<Receipt> changes = ReceiptRules.Changes(
            [new(Date(1), 5), new(Date(6), 5)],
            _ => null,
            _ => false,
            Daily,
            Day(4)
        );

        Assert.Equal([Day(1), Day(6)], changes.Select(change => change.Period));
        Assert.Equal([Day(4), Day(6)], changes.Select(change => change.Known));
    }

    [Fact]
    public void Only_changes_before_the_latest_plan_are_corrections()
    {
        Dictionary<(string, Period), int> changes = new()
        {
            [("North", Day(3))] = 2,
            [("North", Day(5))] = 1,
            [("South", Day(3))] = 0,
            [("South", Day(6))] = 1,
        };

        (string location, Dictionary<Period, int> corrections) = Assert.Single(
            ShopClosureRules.Corrections(changes, latestPlanned: Day(5))
        );
        Assert.Equal("North", location);
        Assert.Equal(new Dictionary<Period, int> { [Day(3)] = 2 }, corrections);
    }

    [Theory]
    [InlineData(4, 1, true)] // It was open after all.
    [InlineData(5, -8, true)] // It was shut for a second period.
    [InlineData(5, -7, false)]
    [InlineData(2, 1, false)]
    public void A_correction_refits_a_location_only_if_it_changes_when_that_was_shut(
        int period,
        int change,
        bool refits
    )
    {
        // Eight SKUs sell in every period but the fourth.
        HashSet<Period> salesPeriods = Days([1, 2, 3, 4, 5]);
        Dictionary<Period, int> selling = salesPeriods.Where(each => each != Day(4)).ToDictionary(each => each, _ => 8);
        Dictionary<Period, int> corrections = new() { [Day(period)] = change };

        Assert.Equal(
            refits,
            ShopClosureRules.NeedsRefit(Daily, salesPeriods, selling, corrections, latestPlanned: Day(6))
        );
        Assert.Equal(Trading.Shut, ShopClosureRules.Judge(Daily, salesPeriods, selling, until: Day(6)).In(Day(4)));
    }

    [Theory]
    [InlineData(new[] { 3, 6 }, new[] { 4, 7 }, new[] { 6, 8, 9 })] // Since the plan before.
    [InlineData(new[] { 6, 10 }, new[] { 4, 7 }, new[] { 6, 8, 9 })] // A replan looks as far back.
    [InlineData(new int[0], new[] { 4, 7 }, new[] { 8, 9 })] // Without a plan, since the last sales.
    [InlineData(new int[0], new[] { 12 }, new int[0])]
    [InlineData(new int[0], new int[0], new int[0])]
    public void A_plan_for_period_10_misses_the_sales_since_the_plan_before(int[] planned, int[] sales, int[] missing)
    {
        Period? lastSales = sales.Length > 0 ? Day(sales.Max()) : null;
        var timeline = new Timeline(Daily, lastSales, Days(planned));

        Assert.Equal(missing.Select(Day), MissingSalesRules.PeriodsBefore(Day(10), timeline, Days(sales)));
    }

    [Theory]
    [InlineData(0, 3)] // The position falls from 17 to 14.
    [InlineData(2, 1)] // From 19 to 16.
    [InlineData(5, 0)] // From 22 to 19.
    public void A_sale_of_3_is_reordered_up_to_the_level_of_17(double netReordered, double quantity) =>
        Assert.Equal(
            new Amendment(0, Day(0), Due: Day(2), quantity, AtSale: true),
            SaleReorderRules.Reorder(Widget, OrderOf10, Day(0), Daily, netReordered, sold: 3)
        );

    [Fact]
    public void A_sale_is_reordered_only_for_an_active_sku_after_a_tick_under_continuous_review()
    {
        const string Expected = "sku: 'A' reorders at a sale only while active";

        SaleReorderRules.CheckAllowed(Widget, OrderOf10);
        Assert.StartsWith(Expected, Refusal(() => SaleReorderRules.CheckAllowed(Widget, null)));
        Assert.StartsWith(
            Expected,
            Refusal(() => SaleReorderRules.CheckAllowed(Widget with { Active = false }, OrderOf10))
        );
        Assert.StartsWith(
            Expected,
            Refusal(() => SaleReorderRules.CheckAllowed(Widget, OrderOf10 with { Policy = "fp3" }))
        );
    }

    [Fact]
    public void A_sale_sent_again_must_have_the_same_quantity()
    {
        SaleReorderRules.CheckRepeat(sold: 3, soldOnRecord: 3);
        Assert.Equal(
            "id: this sale is on record with the quantity 3.",
            Refusal(() => SaleReorderRules.CheckRepeat(sold: 4, soldOnRecord: 3))
        );
    }

    [Theory]
    [InlineData(14, 1, null)]
    [InlineData(7, 2, 1)]
    public void A_new_week_can_be_planned_and_the_latest_planned_anew(int day, int attempt, int? latestAttempt) =>
        Assert.Equal(
            Weekly.PeriodOf(Date(day)),
            RunStartRules.CheckedPeriod(Date(day), attempt, latestAttempt, TwoWeeksPlanned())
        );

    [Theory]
    [InlineData(15, 1, null, "date: a week is named by its first date, here 2025-01-20.")]
    [InlineData(14, 2, null, "attempt: the next attempt is 1.")]
    [InlineData(7, 3, 1, "attempt: the next attempt is 2.")]
    [InlineData(0, 2, 1, "--replan: only the latest period, 2025-01-13, can be planned anew, not 2025-01-06.")]
    [InlineData(-7, 1, null, "--date: 2024-12-30 was never planned, and the store has moved on to 2025-01-13.")]
    public void A_run_out_of_turn_is_refused(int day, int attempt, int? latestAttempt, string message) =>
        Assert.Equal(
            message,
            Refusal(() => RunStartRules.CheckedPeriod(Date(day), attempt, latestAttempt, TwoWeeksPlanned()))
        );

    [Fact]
    public void An_empty_store_starts_no_run() =>
        Assert.Equal(
            "store: it holds no input yet.",
            Refusal(() => RunStartRules.CheckedPeriod(Date(0), 1, null, Timeline.Empty))
        );

    [Theory]
    [InlineData(1, 1489)] // The fit reads four years of 365.25 days, and 28 days more.
    [InlineData(2000, 2000)]
    [InlineData(1_000_000, 20_094)] // Back to 1970: 55 years, 14 leap days and 5 days.
    public void Retention_keeps_at_least_what_the_fit_reads(int asked, int kept) =>
        Assert.Equal(Day(-kept), RetentionRules.FirstInputKept(asked, latestPlanned: Day(0), Daily));

    private static DateOnly Date(int day) => new DateOnly(2025, 1, 6).AddDays(day);

    private static Period Day(int day) => Daily.PeriodOf(Date(day));

    private static HashSet<Period> Days(int[] days) => [.. days.Select(Day)];

    private static Place Line(int line) => new("overrides.csv", line);

    private static DatedOverride OverrideOn(int day, double? quantity, int line = 2) =>
        new(Date(day), quantity, Line(line));

    private static Override Own(double? quantity) => quantity is null ? null : new Override(quantity.Value, Noon);

    private static Input WithOverrides(params DatedOverride[] rows)
    {
        var input = new Input();
        input.Overrides[Widget.Id] = [.. rows];
        return input;
    }

    private static Timeline TwoWeeksPlanned()
    {
        HashSet<Period> planned = [Weekly.PeriodOf(Date(0)), Weekly.PeriodOf(Date(7))];
        return new Timeline(Weekly, LastSales: null, planned);
    }

    private static string Refusal(Action check) => Assert.Throws<InputException>(check).Message;
}
