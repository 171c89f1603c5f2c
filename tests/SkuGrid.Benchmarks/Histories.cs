using SkuGrid.Planning.Generating;

namespace SkuGrid.Benchmarks;

/// <summary>Fleets with years of daily sales.</summary>
internal static class Histories
{
    private const int SkusOfFirstPlan = 100_000;
    private const int TwoYears = 730;

    // The pool is learned again at an age of 39 times 28 days, which is the tick after the first plan.
    private const int SkusOfRelearning = 20_000;
    private const int ThreeYears = 39 * 28 - 1;
    private const int DaysUntilOrdinary = 8;

    public static async Task FirstPlanAsync()
    {
        using var work = new Workspace();
        Measure plan = await PlanAsync(work, SkusOfFirstPlan, TwoYears);
        Console.WriteLine($"first plan of {SkusOfFirstPlan:N0} SKUs with {TwoYears} days of sales: {plan}");
    }

    public static async Task RelearningAsync()
    {
        using var work = new Workspace();
        await PlanAsync(work, SkusOfRelearning, ThreeYears);
        SimulatedSku[] fleet = [.. Fleets.Simulated(SkusOfRelearning)];
        foreach (SimulatedSku sku in fleet)
            sku.History(Workspace.LastGeneratedDay, ThreeYears);

        Measure relearning = await SellAndTickAsync(work.Store, fleet, Workspace.LastGeneratedDay.AddDays(1));

        // In the first week each weekday still needs tunings of its own, which would flatter the ratio.
        List<Measure> later = [];
        for (int day = 2; day <= DaysUntilOrdinary; day++)
            later.Add(await SellAndTickAsync(work.Store, fleet, Workspace.LastGeneratedDay.AddDays(day)));
        Measure ordinary = later[^1];
        Console.WriteLine(
            $"the tick of {SkusOfRelearning:N0} SKUs that learns from {ThreeYears:N0} days: {relearning}"
        );
        Console.WriteLine($"that of a week later: {ordinary}; ratio {relearning.Seconds / ordinary.Seconds:F1}");
    }

    private static Task<Measure> PlanAsync(Workspace work, int skus, int days)
    {
        string folder = work.Generated(skus, days, assorted: true);
        return Child.CommandAsync("plan", folder, "--store", work.Store, "--out", work.PathOf("orders.csv"));
    }

    private static async Task<Measure> SellAndTickAsync(string store, SimulatedSku[] fleet, DateOnly date)
    {
        await Fleets.SellAsync(store, fleet, date);
        return await Child.TickAsync(store, date.AddDays(1));
    }
}
