using SkuGrid.Inventory;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Solving;
using SkuGrid.Planning.Ticks;
using SkuGrid.Planning.Time;

namespace SkuGrid.Web.Dashboard;

/// <summary>One simulation of a what-if, under the name of its row.</summary>
internal sealed record NamedQuestion(string Name, SolveRequest Request);

/// <summary>Turns the what-if form into the simulations that are compared.</summary>
internal sealed class WhatIfQuestions(Item own, SkuState? state, Dictionary<string, string> typed, ShopText shop)
{
    private readonly Dictionary<string, string> form = Typed.WithPoints(typed, shop.Format);

    /// <summary>
    /// The SKU as it is comes first if anything was changed; then the policy chosen, and its usual rivals.
    /// </summary>
    public List<NamedQuestion> List()
    {
        WhatIf settings = ReadCosts();
        string chosen = ChosenPolicy(settings);
        if (chosen == NamedPolicy.ContinuousReview.Name)
            settings = settings with { ReviewPeriod = null };
        else
            settings = WithOrderingRules(settings);

        List<NamedQuestion> questions = [];
        bool anythingChanged = typed.Except(ItemForm.Of(own, shop)).Any();
        if (anythingChanged)
        {
            var unchanged = new WhatIf(own.Id.Sku, Curve: true);
            questions.Add(new NamedQuestion("As it is now", unchanged.About(own, state)));
        }

        questions.Add(Ask(chosen, settings, target: Typed.Number(form["policy_parameter"], "Parameter")));
        foreach (string rival in Rivals(settings).Where(rival => rival != chosen))
            questions.Add(Ask(rival, settings, target: null));
        return questions;
    }

    private static string[] Rivals(WhatIf settings)
    {
        if (settings.BackorderCost is not null)
            return [BalancingPolicy.Myopic.Name];

        if (settings.ShelfLife > 0)
            return [NamedPolicy.Fresh.Name, PolicyFamily.BaseStock.Name];

        string classic = settings.OrderCost > 0 ? PolicyFamily.MinMax.Name : PolicyFamily.BaseStock.Name;
        return [PolicyFamily.Fp3.Name, PolicyFamily.Pil.Name, classic];
    }

    private NamedQuestion Ask(string policy, WhatIf settings, double? target)
    {
        WhatIf ask = settings with { Policies = [policy], Target = target };

        // The review period comes from the form alone, so that emptying its field takes the SKU's own away.
        Item item = own with { ReviewPeriod = null };
        return new NamedQuestion(policy, ask.About(item, state));
    }

    private WhatIf ReadCosts() =>
        new(own.Id.Sku, own.Id.Location)
        {
            LeadTime = Typed.WholeNumber(form["lead_time"], "Lead time"),
            HoldingCost = Typed.Number(form["holding_cost"], "Holding cost"),
            LostSaleCost = GoalValue("lost_sale_cost"),
            FillRate = GoalValue("fill_rate"),
            NonStockout = GoalValue("non_stockout"),
            BackorderCost = GoalValue("backorder_cost"),
            ReviewPeriod = Typed.WholeNumber(form["review_period"], "Review period"),
            ShelfLife = ShelfLife(),
            WasteCost = Typed.Number(form["waste_cost"], "Cost of waste"),
            FifoShare = Typed.Number(form["fifo_share"], "Share who take the oldest"),
            Curve = true,
        };

    /// <summary>In periods. An empty field gives 0, which drops the SKU's own.</summary>
    private int ShelfLife()
    {
        if (string.IsNullOrWhiteSpace(form["shelf_life"]))
            return 0;
        return Duration.Parse(form["shelf_life"]) is { Amount: > 0 } life
            ? Freshness.PeriodsOf(life, state?.Calendar ?? PeriodCalendar.Daily)
            : throw new InputException("Shelf life", $"give {Duration.Examples}.");
    }

    private string ChosenPolicy(WhatIf settings)
    {
        if (form["policy"].Length > 0)
            return form["policy"];

        if (settings.BackorderCost is not null)
            return BalancingPolicy.Default.Name;
        return settings.ShelfLife > 0 ? NamedPolicy.Fresh.Name : PolicyFamily.Fp3.Name;
    }

    private WhatIf WithOrderingRules(WhatIf settings) =>
        settings with
        {
            OrderCost = Rule("order_cost", "Cost per order"),
            PackSize = Rule("pack_size", "Pack size"),
            MinOrder = Rule("min_order", "Minimum order"),
            MaxStock = Rule("max_stock", "Shelf limit"),
        };

    /// <summary>Null unless this is the goal that was chosen.</summary>
    private double? GoalValue(string goal)
    {
        const string label = "Cost or target";
        if (form["goal"] != goal)
            return null;

        return Typed.Number(form["value"], label) ?? throw new InputException(label, "a number is needed here.");
    }

    /// <summary>An empty field gives 0, which drops the SKU's own rule.</summary>
    private double Rule(string field, string label) => Typed.Number(form[field], label) ?? 0;
}
