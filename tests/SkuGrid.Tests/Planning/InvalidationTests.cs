using SkuGrid.Inventory;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Tests.Planning;

/// <summary>What new input makes out of date, for a SKU that was listed on day 0 and last planned on day 10.</summary>
public sealed class InvalidationTests
{
    private static readonly Period Listed = Shop.Period(0);
    private static readonly Period Planned = Shop.Period(10);

    [Theory]
    [InlineData(9, true)]
    [InlineData(10, false)]
    public void Changed_sales_restart_the_fit_only_if_it_has_seen_them(int day, bool refits) =>
        Assert.Equal(new Invalidation(refits, Shop.Period(day)), Invalidation.OfHistory(Shop.Period(day), Planned));

    [Theory]
    [InlineData(10, true)]
    [InlineData(11, false)]
    public void A_count_restarts_the_fit_only_if_its_period_is_planned(int day, bool refits) =>
        Assert.Equal(new Invalidation(refits), Invalidation.OfCount(Shop.Period(day), Planned));

    [Fact]
    public void New_costs_and_supplier_terms_invalidate_nothing() =>
        Assert.Equal(Invalidation.None, After(Shop.Usual with { LeadTime = 9, GoalValue = 4, PackSize = 6 }));

    [Fact]
    public void Taking_backorders_restarts_the_fit_but_not_the_pool() =>
        Assert.Equal(new Invalidation(Refit: true), After(Shop.Usual with { GoalKind = GoalKind.BackorderCost }));

    [Fact]
    public void A_new_group_or_unit_changes_the_whole_history()
    {
        var whole = new Invalidation(Refit: true, PoolFrom: Listed);

        Assert.Equal(whole, After(Shop.Usual with { Group = "dairy" }));
        Assert.Equal(whole, After(Shop.Usual with { Divisible = true }));
    }

    [Theory]
    [InlineData(183, false)]
    [InlineData(184, true)]
    public void A_lone_date_over_half_a_year_before_the_rest_is_not_history(int daysBefore, bool isStray)
    {
        DateOnly lone = Shop.Start.AddDays(-daysBefore);
        SortedSet<DateOnly> dates = [lone, .. Enumerable.Range(0, 30).Select(Shop.Start.AddDays)];

        Assert.Equal(isStray ? Shop.Start : lone, StrayDates.FirstRegular(dates));
    }

    private static Invalidation After(Item changed) => Invalidation.OfSettings(Shop.Usual, changed, Listed, Planned);
}
