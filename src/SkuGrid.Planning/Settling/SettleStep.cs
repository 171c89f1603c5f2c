using MathNet.Numerics.Statistics;
using SkuGrid.Inventory.Joint;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Settling;

/// <summary>The SKUs of one supplier and location, or any whose orders do not bear on each other.</summary>
/// <param name="Terms">The supplier's.</param>
/// <param name="Offers">Those whose quantity is open.</param>
/// <param name="Fixed">The load of those that are on the order anyway, such as overrides; null if there are none.</param>
internal sealed record SupplierProposals(SupplierTerms Terms, (Item Item, LineOffer Offer)[] Offers, Load? Fixed);

/// <summary>The step of a tick that looks beyond one SKU: what does each supplier's whole order allow?</summary>
internal static class SettleStep
{
    /// <param name="suppliers">All that share the budget.</param>
    /// <param name="budget">The most that their orders may be worth together; null for any sum.</param>
    /// <param name="calendar">The periods.</param>
    /// <returns>For each supplier, a line for each of its offers.</returns>
    public static SettledLine[][] Run(SupplierProposals[] suppliers, double? budget, PeriodCalendar calendar)
    {
        SupplierProposals[] open = Array.FindAll(suppliers, supplier => supplier.Offers.Length > 0);
        JointOrder[] orders = Array.ConvertAll(open, supplier => OrderOf(supplier, calendar));
        JointDecision[] wanted = Array.ConvertAll(orders, order => order.Decide());

        double spentAnyway = suppliers.Except(open).Sum(supplier => supplier.Fixed?.Value ?? 0);
        JointDecision[] decided = budget is { } sum ? Budget.Fit(orders, wanted, sum - spentAnyway) : wanted;

        var lines = new Queue<SettledLine[]>(
            orders.Select((order, index) => Lines(order, wanted[index], decided[index]))
        );
        return Array.ConvertAll(suppliers, supplier => supplier.Offers.Length > 0 ? lines.Dequeue() : []);
    }

    private static JointOrder OrderOf(SupplierProposals supplier, PeriodCalendar calendar)
    {
        // Among goods that are held at a cost in money, one of unknown worth is taken to be like the others.
        double[] inMoney = [.. supplier.Offers.Where(IsPriced).Select(each => each.Item.WeightOfStock())];
        double standIn = inMoney.Length > 0 ? inMoney.Median() : 1;
        JointLine[] lines = Array.ConvertAll(supplier.Offers, each =>
            each.Offer.ToLine(each.Item, IsPriced(each) ? each.Item.WeightOfStock() : standIn, calendar)
        );

        // Without any unit cost a minimum could never be reached, and without any money a delivery cannot be weighed.
        bool hasValues = supplier.Fixed?.Value > 0 || lines.Any(line => line.Unit.Value > 0);
        SupplierTerms terms = hasValues ? supplier.Terms : supplier.Terms with { MinValue = 0, FreeOver = 0 };
        if (inMoney.Length == 0)
            terms = terms with { DeliveryCost = 0 };
        return JointOrder.Of(lines, terms, supplier.Fixed, LineOffer.LongestCycle(calendar));
    }

    private static bool IsPriced((Item Item, LineOffer Offer) line) => !line.Item.LacksHoldingCost();

    private static SettledLine[] Lines(JointOrder order, JointDecision wanted, JointDecision decided)
    {
        var reasons = new Reasons(order, wanted);
        SettledLine Settled(LineChoice line, int index)
        {
            double quantity = decided.QuantityOf(index);
            bool isCutForBudget = quantity < wanted.QuantityOf(index);
            Adjustment? adjustment = isCutForBudget ? Adjustment.Budget : reasons.For(line, quantity, decided.Goes);
            bool tellsCycle = decided.Goes && order.Cycle?.Periods > line.Line.Covers[0];
            double risk = decided.Goes ? line.Costs.Risk(quantity) : line.Costs.RiskOfWaiting();
            return new(
                quantity,
                quantity == line.Line.Proposed ? null : adjustment,
                tellsCycle ? order.Cycle?.Periods : null,
                risk
            )
            {
                Waste = line.Costs.Waste?.Units(quantity),
            };
        }

        return [.. order.Lines.Select(Settled)];
    }

    /// <summary>Tells which of a supplier's terms has moved a line, by what the lines would have come to without them.</summary>
    private sealed class Reasons(JointOrder order, JointDecision wanted)
    {
        private readonly double unforcedValue = order.UnforcedLoad().Value;

        private bool FallsShort => !order.Terms.MeetsMinimum(unforcedValue);

        public Adjustment For(LineChoice line, double quantity, bool goes)
        {
            if (!goes)
                return WhyHeld();
            if (quantity == line.Best)
                return quantity > line.Line.Proposed ? Adjustment.Cycle : Adjustment.Lasts;
            if (quantity > line.Best)
                return WhyFilled();

            // A line may be above its own proposal and still below what the cycle would have taken.
            if (quantity > line.Line.Proposed)
                return Adjustment.Cycle;
            return order.Terms.TruckSize > 0 ? Adjustment.TruckFull : Adjustment.Lasts;
        }

        private Adjustment WhyHeld()
        {
            if (wanted.Goes)
                return Adjustment.Budget;
            if (wanted.Basket is null)
                return Adjustment.OutOfReach;
            bool minimumDecides = order.Terms.MinValue > 0 && order.Cycle?.AsIfCost > order.Terms.DeliveryCost;
            return FallsShort || minimumDecides ? Adjustment.HeldForMinimum : Adjustment.HeldForDelivery;
        }

        private Adjustment WhyFilled()
        {
            bool isMadeFree = order.Terms.IsFree(wanted.Value) && !order.Terms.IsFree(unforcedValue);
            if (isMadeFree)
                return Adjustment.FreeDelivery;
            if (FallsShort)
                return Adjustment.Minimum;
            return order.Terms.TruckSize > 0 ? Adjustment.FillTruck : Adjustment.Cycle;
        }
    }
}
