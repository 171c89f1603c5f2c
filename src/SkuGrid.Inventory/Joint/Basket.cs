namespace SkuGrid.Inventory.Joint;

/// <summary>What an order's load must lie within.</summary>
internal readonly record struct Bounds(double LeastValue, double MostValue, double MostSize)
{
    /// <summary>By how much a load misses them. Each part is 0 or less where it does not.</summary>
    public (double Lacking, double TooDear, double TooLarge) Misses(Load load) =>
        (LeastValue - load.Value, load.Value - MostValue, load.Size - MostSize);

    public bool Hold(Load load)
    {
        (double lacking, double tooDear, double tooLarge) = Misses(load);
        return Math.Max(lacking, Math.Max(tooDear, tooLarge)) <= SupplierTerms.Slack;
    }
}

/// <summary>
/// One candidate for a supplier's order. It is brought within bounds pack by pack, taking first the change that costs
/// least for each unit of money or room.
/// </summary>
internal sealed class Basket
{
    private readonly LineChoice[] lines;
    private readonly Load prices;

    /// <summary>Starts each line at its best.</summary>
    /// <param name="lines">Those that may be changed.</param>
    /// <param name="fixedLoad">What is on the order anyway.</param>
    /// <param name="prices">
    /// What a unit of value and of size is charged, beyond the lines' own costs. That of size is a credit, which only fills
    /// trucks that go anyway.
    /// </param>
    public Basket(LineChoice[] lines, Load fixedLoad, Load prices)
    {
        this.lines = lines;
        this.prices = prices;
        Quantities = new double[lines.Length];
        Load = fixedLoad;
        for (int line = 0; line < lines.Length; line++)
            Set(line, lines[line].BestAt(prices.Value * UnitOf(line).Value));
    }

    private Basket(Basket other)
    {
        lines = other.lines;
        prices = other.prices;
        Quantities = [.. other.Quantities];
        Load = other.Load;
    }

    public double[] Quantities { get; }

    public Load Load { get; private set; }

    public bool IsEmpty => !Quantities.Any(quantity => quantity > 0);

    /// <summary>How much more the lines cost than their best, with the prices.</summary>
    public double Cost() => Enumerable.Range(0, lines.Length).Sum(line => CostOf(line, Quantities[line]));

    /// <returns>A cheap basket within the bounds; null if none was found.</returns>
    public Basket? Within(Bounds bounds, SupplierTerms terms)
    {
        if (bounds.Hold(Load) && prices.Size == 0)
            return this;

        var basket = new Basket(this);
        basket.Cut(unit => unit.Size, () => bounds.Misses(basket.Load).TooLarge);
        basket.Cut(unit => unit.Value, () => bounds.Misses(basket.Load).TooDear);
        basket.Fill(bounds, unit => unit.Value);
        if (!bounds.Hold(basket.Load))
            basket.TradeRoomForValue(bounds);
        if (!bounds.Hold(basket.Load))
            return null;

        if (prices.Size < 0)
        {
            double roomOfItsTrucks = terms.TruckSize * terms.Trucks(basket.Load.Size);
            bounds = bounds with { MostSize = Math.Min(bounds.MostSize, roomOfItsTrucks) };
            basket.FillRoom(bounds);
        }

        basket.TakeUpSlack(bounds);
        return basket;
    }

    private double PriceOf(int line) => prices.Value * UnitOf(line).Value + prices.Size * UnitOf(line).Size;

    private Load UnitOf(int line) => lines[line].Line.Unit;

    private double CostOf(int line, double quantity) => lines[line].Regret(quantity) + PriceOf(line) * quantity;

    private double CostOfMove(int line, double quantity) => CostOf(line, quantity) - CostOf(line, Quantities[line]);

    private Load LoadWith(int line, double quantity) => Load + (quantity - Quantities[line]) * UnitOf(line);

    private void Set(int line, double quantity)
    {
        Load = LoadWith(line, quantity);
        Quantities[line] = quantity;
    }

    private void Cut(Func<Load, double> measure, Func<double> excess)
    {
        IEnumerable<double> Steps(int line) => [lines[line].Below(Quantities[line]), 0];
        double? Closing(int line, double gap)
        {
            double left = Quantities[line] - gap / measure(UnitOf(line));
            return left >= -SupplierTerms.Slack ? lines[line].RoundDown(left) : null;
        }

        CloseGap(excess, measure, Steps, Closing);
    }

    private void Fill(Bounds bounds, Func<Load, double> valueThatCounts)
    {
        Bounds ceiling = bounds with { LeastValue = 0 };
        bool Fits(int line, double quantity) => ceiling.Hold(LoadWith(line, quantity));

        // A line's cost pays best on its usual quantity, and not on its first pack.
        IEnumerable<double> Steps(int line)
        {
            double[] larger = [lines[line].Above(Quantities[line]), lines[line].BestAboveZero];
            return larger.Where(quantity => quantity > Quantities[line] && Fits(line, quantity));
        }

        double? Closing(int line, double gap)
        {
            double? enough = lines[line].AtLeast(Quantities[line] + gap / UnitOf(line).Value);
            return enough is { } quantity && Fits(line, quantity) ? quantity : null;
        }

        CloseGap(() => bounds.Misses(Load).Lacking, valueThatCounts, Steps, Closing);
    }

    /// <summary>Adds what is worth its room, for as long as there is any.</summary>
    private void FillRoom(Bounds bounds)
    {
        IEnumerable<double> Steps(int line)
        {
            double[] larger = [lines[line].Above(Quantities[line]), lines[line].BestAboveZero];
            return larger.Where(quantity => quantity > Quantities[line] && Improves(line, quantity, bounds));
        }

        CloseGap(() => bounds.MostSize - Load.Size, unit => unit.Size, Steps, closing: null);
    }

    private bool Improves(int line, double quantity, Bounds bounds) =>
        quantity != Quantities[line] && bounds.Hold(LoadWith(line, quantity)) && CostOfMove(line, quantity) < 0;

    /// <param name="gap">What is still to be added or taken off.</param>
    /// <param name="measure">Of a load, the part that the gap is in.</param>
    /// <param name="steps">The quantities that a line could go to next.</param>
    /// <param name="closing">The quantity at which a line alone would close a gap, if it can; null if the gap may stay.</param>
    private void CloseGap(
        Func<double> gap,
        Func<Load, double> measure,
        Func<int, IEnumerable<double>> steps,
        Func<int, double, double?>? closing
    )
    {
        if (gap() <= SupplierTerms.Slack)
            return;

        int[] counting = [.. Enumerable.Range(0, lines.Length).Where(line => measure(UnitOf(line)) > 0)];
        double Amount(int line, double quantity) => measure(UnitOf(line)) * Math.Abs(quantity - Quantities[line]);
        var queue = new PriorityQueue<(int Line, double Quantity), (double Rate, int Line)>();
        void Offer(int line)
        {
            double Rate(double quantity) => CostOfMove(line, quantity) / Amount(line, quantity);
            double[] options = [.. steps(line).Where(quantity => quantity != Quantities[line])];
            if (options.Length == 0)
                return;
            double best = options.MinBy(Rate);
            queue.Enqueue((line, best), (Rate(best), line));
        }

        Array.ForEach(counting, Offer);
        while (gap() > SupplierTerms.Slack && queue.TryDequeue(out (int Line, double Quantity) next, out _))
        {
            // The last step is the cheapest that is enough, whatever its rate.
            bool isLast = Amount(next.Line, next.Quantity) >= gap();
            if (isLast && closing is not null && TryCheapest(counting, line => closing(line, gap())))
                return;

            if (steps(next.Line).Contains(next.Quantity))
                Set(next.Line, next.Quantity);
            Offer(next.Line);
        }
    }

    private bool TryCheapest(int[] candidates, Func<int, double?> quantityOf)
    {
        (int Line, double Quantity, double Cost) best = (0, 0, double.PositiveInfinity);
        foreach (int line in candidates)
        {
            if (quantityOf(line) is not { } quantity)
                continue;
            double cost = CostOfMove(line, quantity);
            if (cost < best.Cost)
                best = (line, quantity, cost);
        }

        if (double.IsFinite(best.Cost))
            Set(best.Line, best.Quantity);
        return double.IsFinite(best.Cost);
    }

    /// <summary>Where the trucks are full before the minimum is reached, cheap and bulky goods make way for dear ones.</summary>
    private void TradeRoomForValue(Bounds bounds)
    {
        const int Rounds = 10;
        const double ShareOfRoom = 0.1;
        if (double.IsInfinity(bounds.MostSize))
            return;

        double valueNeededForRoom = bounds.LeastValue / bounds.MostSize;
        bool IsBulky(Load unit) => unit.Value < unit.Size * valueNeededForRoom;
        for (int round = 0; round < Rounds && bounds.Misses(Load).Lacking > SupplierTerms.Slack; round++)
        {
            double sizeToReach = Load.Size - ShareOfRoom * bounds.MostSize;
            Cut(unit => IsBulky(unit) ? unit.Size : 0, () => Load.Size - sizeToReach);
            Fill(bounds, unit => IsBulky(unit) ? 0 : unit.Value);
        }
    }

    /// <summary>The last step may have gone further than needed, which lets earlier ones be taken back.</summary>
    private void TakeUpSlack(Bounds bounds)
    {
        for (int line = 0; line < lines.Length; line++)
        {
            while (Improves(line, lines[line].Above(Quantities[line]), bounds))
                Set(line, lines[line].Above(Quantities[line]));
            while (Improves(line, lines[line].Below(Quantities[line]), bounds))
                Set(line, lines[line].Below(Quantities[line]));
        }
    }
}
