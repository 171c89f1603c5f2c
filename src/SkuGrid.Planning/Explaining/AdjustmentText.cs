using SkuGrid.Planning.Settling;
using static System.FormattableString;

namespace SkuGrid.Planning.Explaining;

/// <summary>Why a line was raised, cut or held back, in plain words.</summary>
internal static class AdjustmentText
{
    public static string Of(Order order, Adjustment adjustment) => $"{Change(order)} {Reason(order, adjustment)}.";

    private static string Change(Order order)
    {
        double alone = order.Alone ?? 0;
        double settled = order.PolicyQuantity();
        if (settled == 0)
            return Invariant($"The {alone:0.###} were held back");
        return Invariant($"{(settled > alone ? "Raised" : "Cut")} from {alone:0.###} to {settled:0.###}");
    }

    private static string Reason(Order order, Adjustment adjustment)
    {
        string next = order.Cycle is { } cycle
            ? Invariant($"the supplier's next order in about {cycle} periods")
            : "the supplier's next order";
        return adjustment switch
        {
            Adjustment.Cycle or Adjustment.Lasts when WasteText.ExpiresBeforeNextOrder(order) =>
                "since that is what sells while it keeps",
            Adjustment.Cycle => $"to last until {next}",
            Adjustment.Lasts => $"since more can wait for {next}",
            Adjustment.Minimum => "to reach the supplier's minimum",
            Adjustment.FreeDelivery => "to reach free delivery",
            Adjustment.FillTruck => "to fill the truck",
            Adjustment.TruckFull => "since the truck is full",
            Adjustment.Budget => "to keep within the budget",
            Adjustment.HeldForMinimum => "until more is needed to reach the supplier's minimum",
            Adjustment.HeldForDelivery => "until the supplier's order is worth its delivery",
            _ => "since no order of goods that will sell can meet the supplier's terms",
        };
    }
}
