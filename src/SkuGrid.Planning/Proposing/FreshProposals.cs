using SkuGrid.Inventory;
using SkuGrid.Inventory.Fresh;
using SkuGrid.Inventory.Ordering;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Proposing;

/// <summary>What is expected to be thrown away.</summary>
/// <param name="OfOrder">The units of the new order.</param>
/// <param name="OfSupply">The lots on hand and on order, with their units.</param>
internal sealed record ExpectedWaste(double OfOrder, Lot[] OfSupply);

/// <summary>Proposes for a SKU with a shelf life.</summary>
internal static class FreshProposals
{
    public static async ValueTask<Proposal> RunAsync(ProposeInput input, FreshView view, TuningSource tunings)
    {
        Item item = input.Now.Item;
        NamedPolicy policy = item.PolicyOrDefault();
        if (input.WantsOnlyQuantity && !input.Timing.LetsOrder(item))
            return new(policy, Decision.Nothing, InTransit: 0, Tuning: null);

        FreshProblem problem = view.Problem();
        bool lifeMatters = item.ShortLife(input.Now.Calendar) is not null && Spoilage.Matters(problem);
        if (!lifeMatters)
            return await AsIfItKeptAsync(input, view, tunings);
        if (policy == NamedPolicy.Fresh)
            return ByAge(input, problem);
        if (policy == NamedPolicy.Fp3)
            return ByAge(input, problem with { Target = Fp3Target(input, problem) });
        return await ByOtherPolicyAsync(input, problem, tunings);
    }

    private static Proposal ByAge(ProposeInput input, FreshProblem problem)
    {
        using var order = new FreshOrder(problem);
        AllowedOrder best = input.Timing.LetsOrder(input.Now.Item) ? order.Best() : default;
        double inTransit = input.Books.Pipeline.Schedule(input.Now.Period, input.Timing.Horizon).Sum();
        Decision decision = Decision.Nothing with { Order = best, Target = problem.Target?.Value ?? 0 };
        var proposal = new Proposal(input.Now.Item.PolicyOrDefault(), decision, inTransit, Tuning: null);
        return input.WantsOnlyQuantity ? proposal : WithOutlook(proposal, order.Outlook(best.Quantity));
    }

    private static Goal Fp3Target(ProposeInput input, FreshProblem problem)
    {
        const double MostSure = 0.999;
        FreshCosts costs = problem.Costs;
        double newsvendor = costs.LostSale / (costs.LostSale + costs.OfKeeping(problem.Life));
        if (input.Now.Item.PolicyParameter is { } given)
            return Goal.NonStockout(Math.Clamp(given, 1 - MostSure, MostSure));
        return problem.Target ?? Goal.NonStockout(Math.Clamp(newsvendor, 1 - MostSure, MostSure));
    }

    private static async ValueTask<Proposal> AsIfItKeptAsync(ProposeInput input, FreshView view, TuningSource tunings)
    {
        ProposeInput lasting = AsLasting(input, input.Now.Item.WeightOfStock(), view.ExpiringInHorizon());
        Proposal proposal = await ProposeStep.AsLastingAsync(lasting, tunings);
        if (input.WantsOnlyQuantity)
            return proposal;

        (Lot[] ofSupply, double ofOrder) = view.WasteAtMeanDemand(proposal.Decision.Order.Quantity);
        return proposal with { Waste = new(ofOrder, ofSupply) };
    }

    // Such a policy knows nothing of ages, so each period on the shelf is charged a share of the cost of waste.
    private static async ValueTask<Proposal> ByOtherPolicyAsync(
        ProposeInput input,
        FreshProblem problem,
        TuningSource tunings
    )
    {
        Item item = input.Now.Item;
        double holding = Math.Max(item.WeightOfStock(), item.HoldingCost + item.CostOfAgeing());
        Lot[] expiring = OutlookOf(problem, quantity: 0).Expiring;
        IEnumerable<Lot> inHorizon = expiring.Where(lot => lot.Expires < input.Timing.Horizon);
        Proposal proposal = await ProposeStep.AsLastingAsync(AsLasting(input, holding, inHorizon), tunings);
        return input.WantsOnlyQuantity
            ? proposal
            : WithOutlook(proposal, OutlookOf(problem, proposal.Decision.Order.Quantity));
    }

    private static FreshOutlook OutlookOf(FreshProblem problem, double quantity)
    {
        using var order = new FreshOrder(problem);
        return order.Outlook(quantity);
    }

    private static ProposeInput AsLasting(ProposeInput input, double holdingCost, IEnumerable<Lot> expiring)
    {
        Item item = input.Now.Item;
        NamedPolicy? policy = item.Policy == NamedPolicy.Fresh ? null : item.Policy;
        Item lasting = item with { ShelfLife = null, Policy = policy, HoldingCost = holdingCost };
        Lot Rounded(Lot lot) => item.Divisible ? lot : lot with { Quantity = Math.Round(lot.Quantity) };
        return input with { Now = input.Now with { Item = lasting }, Expiring = [.. expiring.Select(Rounded)] };
    }

    private static Proposal WithOutlook(Proposal proposal, FreshOutlook outlook) =>
        proposal with
        {
            Decision = proposal.Decision with
            {
                ProjectedStock = outlook.StockOnArrival,
                StockoutChance = outlook.StockoutChance,
            },
            Waste = new(outlook.Waste, outlook.Expiring),
        };
}
