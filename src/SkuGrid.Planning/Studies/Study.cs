using SkuGrid.Inventory;
using SkuGrid.Planning.Backtests;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Reports;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Studies;

/// <summary>Answers a buyer's question by replaying the stored sales. It keeps to one processor, as a what-if does.</summary>
/// <param name="kind">The question.</param>
/// <param name="history">The SKUs of the sample.</param>
/// <param name="asked">Those of them that the question is about.</param>
/// <param name="sample">How they were drawn.</param>
internal sealed class Study(StudyKind kind, SalesHistory history, IReadOnlySet<SkuId> asked, StudySample sample)
{
    private static readonly double[] FillRates = [0.9, 0.95, 0.97, 0.98, 0.99];

    /// <summary>How many SKUs are enough for a sample. Fill rates take more replays, and slower ones.</summary>
    public static int SampleSize(StudyKind kind) => kind == StudyKind.Backtest ? 2000 : 500;

    /// <param name="progress">Told how many periods have been replayed, and of how many.</param>
    /// <param name="cancellation">Stops the study.</param>
    public StudyResult Run(Action<int, int> progress, CancellationToken cancellation)
    {
        PeriodCalendar calendar = history.Calendar;
        var window = StudyWindow.Of(history);
        var backtest = new Backtest(history, calendar.Start(window.Start), window.Warmup, ownShelf: false)
        {
            Threads = 1,
        };
        (Contender Contender, double? Target)[] replays = [(Contender.OwnPolicies, null), .. Rivals()];
        int periodsDone = 0;

        void PeriodDone()
        {
            periodsDone++;
            progress(periodsDone, replays.Length * backtest.Periods);
        }

        List<StudyTrial> trials = [];
        foreach ((Contender contender, double? target) in replays)
        {
            BacktestResult result = backtest.Run(contender, keepOrders: false, PeriodDone, cancellation);
            trials.Add(TrialOf(contender.Rule?.Name, target, result, periods: history.End - backtest.FirstCounted));
        }

        int unpriced = history.Items.Count(item => asked.Contains(item.Id) && !HasMoney(item));
        return new(
            calendar.Start(backtest.FirstCounted),
            calendar.End(history.End - 1),
            sample.Asked,
            asked.Count,
            unpriced,
            [.. trials]
        );
    }

    private static bool HasMoney(Item item) =>
        !item.LacksHoldingCost() && (item.TakesBackorders() || item.WorthOfSale() is not null);

    // A target puts no cost on a lost sale. Without its margin, the rule with the emptiest shelves would win.
    private static double ShortageCost(Item item, ReplayShelf shelf) =>
        item.TakesBackorders()
            ? shelf.BackorderCost
            : shelf.Lost * (item.Goal(GoalKind.LostSaleCost) ?? item.WorthOfSale() ?? 0);

    private IEnumerable<(Contender Contender, double? Target)> Rivals()
    {
        if (kind == StudyKind.FillRates)
        {
            return FillRates.Select(rate =>
                (Contender.OwnPolicies with { Edit = item => AtFillRate(item, rate) }, (double?)rate)
            );
        }

        IEnumerable<Contender> rules = RuleOfThumb.All.Select(Contender.Of);
        return rules
            .Where(rule => history.Items.Any(item => rule.ObjectionTo(item) is null))
            .Select(rule => (rule, (double?)null));
    }

    /// <summary>An item that cannot have a fill rate, such as one that takes backorders, stays as it is.</summary>
    private Item AtFillRate(Item item, double rate)
    {
        Item changed = item with { GoalKind = GoalKind.FillRate, GoalValue = rate, GoalIsDerived = false };
        bool canHaveIt = !item.TakesBackorders() && ItemChecks.ObjectionTo(changed) is null;
        return asked.Contains(item.Id) && canHaveIt ? changed : item;
    }

    private StudyTrial TrialOf(string? rule, double? target, BacktestResult result, int periods)
    {
        (Item Item, ReplayShelf Shelf)[] skus =
        [
            .. history.Items.Zip(result.Shelves).Where(sku => asked.Contains(sku.First.Id)),
        ];
        double Sum(Func<Item, ReplayShelf, double> figure) =>
            sample.Scale * skus.Sum(sku => figure(sku.Item, sku.Shelf));
        double Cost(Func<Item, ReplayShelf, double> figure) =>
            Sum((item, shelf) => HasMoney(item) ? figure(item, shelf) : 0);

        double demand = Sum((_, shelf) => shelf.Demand);
        return new(
            rule,
            target,
            FillRate: demand > 0 ? 1 - Sum((_, shelf) => shelf.Lost) / demand : 1,
            Stock: Sum((_, shelf) => shelf.Stock) / periods,
            StockValue: Sum((item, shelf) => shelf.Stock * item.UnitCost ?? 0) / periods,
            Holding: Cost((_, shelf) => shelf.HoldingCost),
            Shortage: Cost(ShortageCost),
            Waste: Cost((_, shelf) => shelf.WasteCost),
            Ordering: Cost((_, shelf) => shelf.OrderCost + shelf.DeliveryCost)
        );
    }
}
