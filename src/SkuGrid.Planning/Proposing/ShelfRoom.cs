using SkuGrid.Inventory;
using SkuGrid.Inventory.Projections;
using SkuGrid.Planning.Booking;

namespace SkuGrid.Planning.Proposing;

/// <summary>Keeps room on a limited shelf for goods that are due after the order.</summary>
internal static class ShelfRoom
{
    /// <summary>The item's rules, with a limit that allows for what is due from so many periods ahead.</summary>
    public static OrderRules RulesBefore(int end, ProposeInput input)
    {
        OrderRules rules = input.Now.Item.Rules();
        if (rules.MaxStock <= 0)
            return rules;

        Pipeline pipeline = input.Books.Pipeline;
        int lastDue = pipeline.Open.Select(order => order.Due - input.Now.Period).DefaultIfEmpty().Max();
        if (lastDue < end)
            return rules;

        int periods = Math.Min(lastDue, end + Projection.MaxLeadTime) + 1;
        double[] due = pipeline.Schedule(input.Now.Period, periods);
        Demand[] demand = input.Forecast.Forecaster.Next(periods);

        double limit = rules.MaxStock;
        double dueMeanwhile = 0;
        for (int ahead = end; ahead < periods; ahead++)
        {
            // Where one delivery alone overfills the shelf, holding back cannot help.
            if (due[ahead] > 0 && due[ahead] <= rules.MaxStock)
            {
                double roomThen = Math.Max(0, rules.MaxStock - dueMeanwhile - due[ahead]);
                double soldMeanwhile = Outlook.Of(demand.AsSpan(input.Timing.LeadTime..ahead)).LowTotal;
                limit = Math.Min(limit, roomThen + soldMeanwhile);
            }

            dueMeanwhile += due[ahead];
        }

        // A limit of 0 would mean that there is none.
        return rules with
        {
            MaxStock = Math.Max(limit, double.Epsilon),
        };
    }
}
