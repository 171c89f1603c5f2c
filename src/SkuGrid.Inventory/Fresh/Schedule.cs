using SkuGrid.Inventory.Demands;

namespace SkuGrid.Inventory.Fresh;

/// <summary>Periods in which nothing is ordered, arrives or expires, except at their start.</summary>
/// <param name="From">The first.</param>
/// <param name="Until">The one after the last.</param>
/// <param name="Demand">That of them all.</param>
/// <param name="OnShelf">The lots that can be sold, oldest first.</param>
internal sealed record Step(int From, int Until, Streams Demand, int[] OnShelf);

/// <summary>An order in the look-ahead.</summary>
/// <param name="Lot">The lot that it becomes.</param>
/// <param name="Placed">The step in which it is placed.</param>
/// <param name="Arrives">That in which it arrives.</param>
/// <param name="Relieved">That in which the next can, or by which it has expired if that is sooner.</param>
internal readonly record struct Delivery(int Lot, int Placed, int Arrives, int Relieved);

/// <summary>
/// The look-ahead of one order, cut into steps. Later orders go on until it has expired, and the steps until they have.
/// </summary>
internal sealed class Schedule
{
    // So many later orders are always followed. Under a long life, the rest are thinned out to about so many more.
    private const int FewestLater = 3;
    private const int MostFollowed = 16;
    private const int MostFollowedIfLumpy = 12;

    // The order's own cover is followed period by period, up to so many steps.
    private const int MostStepsInCover = 28;

    public Schedule(FreshProblem problem)
    {
        OrderChance[] chances = [.. Chosen(problem)];
        Lot LotOf(OrderChance chance) => new(chance.Arrives, chance.Arrives + problem.Life, Quantity: 0);
        Lot[] ordered = Array.ConvertAll(chances[..^1], LotOf);
        End = Math.Max(chances[^1].Arrives, ordered[^1].Expires);
        Lots =
        [
            .. ordered,
            .. problem.Supply.Where(lot => lot.Quantity > 0 && lot.Arrives < Math.Min(End, lot.Expires)),
        ];

        int[] starts = Starts(chances);
        int[] oldestFirst =
        [
            .. Enumerable.Range(0, Lots.Length).OrderBy(lot => Lots[lot].Expires).ThenByDescending(lot => lot),
        ];
        Step StepOf(int from, int until)
        {
            int[] onShelf = Array.FindAll(oldestFirst, lot => Lots[lot].Arrives <= from && from < Lots[lot].Expires);
            return new(from, until, problem.Demand(from, until), onShelf);
        }

        int StepAt(int period) => Array.BinarySearch(starts, period);
        Delivery DeliveryOf(Lot lot, int index)
        {
            int relieved = Math.Min(lot.Expires, chances[index + 1].Arrives);
            return new(index, StepAt(chances[index].Placed), StepAt(lot.Arrives), StepAt(relieved));
        }

        Steps = [.. starts.Zip(starts.Skip(1), StepOf)];
        Deliveries = [.. ordered.Select(DeliveryOf)];
    }

    /// <summary>Those of the deliveries, and then the supply.</summary>
    public Lot[] Lots { get; }

    public Step[] Steps { get; }

    /// <summary>The order being decided, and then the later ones.</summary>
    public Delivery[] Deliveries { get; }

    /// <summary>The period after the last.</summary>
    public int End { get; }

    /// <summary>The demand from one step up to, but without, another.</summary>
    public Moments DemandOf(int from, int until)
    {
        Moments total = default;
        for (int step = from; step < until; step++)
            total += Steps[step].Demand.Total;
        return total;
    }

    // The last that is returned only ends the cover of the one before.
    private static IEnumerable<OrderChance> Chosen(FreshProblem problem)
    {
        int followed = problem.Life + Fade.PeriodsFor(problem);
        int most = followed > problem.Life ? MostFollowedIfLumpy : MostFollowed;
        int spacing = (followed + most - 1) / most;
        int lastFollowed = problem.Chances.First().Arrives + followed;
        int count = 0;
        int previous = 0;
        foreach (OrderChance chance in problem.Chances)
        {
            if (count > FewestLater && chance.Arrives < previous + spacing)
                continue;
            yield return chance;
            if (count > FewestLater && chance.Arrives > lastFollowed)
                yield break;
            previous = chance.Arrives;
            count++;
        }
    }

    private int[] Starts(OrderChance[] chances)
    {
        int cover = chances[1].Arrives - chances[0].Arrives;
        int stride = (cover + MostStepsInCover - 1) / MostStepsInCover;
        List<int> starts = [0, End];
        starts.AddRange(Enumerable.Sequence(chances[0].Arrives, chances[1].Arrives, stride));
        starts.AddRange(chances[..^1].Select(chance => chance.Placed));
        starts.AddRange(Lots.Select(lot => lot.Arrives));
        starts.AddRange(Lots.Select(lot => Math.Min(End, lot.Expires)));
        starts.Add(chances[^1].Arrives);
        return [.. starts.Distinct().Order()];
    }
}
