namespace SkuGrid.Planning;

/// <param name="Due">The period in which it arrives.</param>
/// <param name="Quantity">Units.</param>
internal readonly record struct OpenOrder(int Due, double Quantity)
{
    /// <summary>The period in which it was first due, where a closure has moved it.</summary>
    public int? Promised { get; init; }

    /// <summary>Set where it has been cancelled: by how much more than was still open. An undo must not bring that part back.</summary>
    public double? Overcancelled { get; init; }

    /// <summary>What names the order, wherever it has been moved.</summary>
    public int FirstDue() => Promised ?? Due;

    public OpenOrder Plus(double change) => Math.Round(Quantity - (Overcancelled ?? 0) + change, 6) is var rest ? this with { Quantity = Math.Max(0, rest), Overcancelled = rest > 0 ? null : 0 - rest } : this;
}

/// <param name="Day">The number of the day on which the goods came.</param>
/// <param name="Period">Its period.</param>
/// <param name="Known">That period or, if the receipt was sent later, the one then last planned. The tick after it books the receipt.</param>
/// <param name="Quantity">Units; negative where an earlier receipt is corrected downwards.</param>
internal readonly record struct Receipt(int Day, int Period, int Known, double Quantity);

/// <summary>A change to what is on order, made after a tick.</summary>
/// <param name="Id">Rises with each change in the store, so that none is taken in twice.</param>
/// <param name="Period">When the order was placed.</param>
/// <param name="Due">When it is due.</param>
/// <param name="Change">Units more, or fewer.</param>
/// <param name="AtSale">Whether it reorders a sale. Otherwise a planner has overridden the period's order.</param>
internal readonly record struct Amendment(int Id, int Period, int Due, double Change, bool AtSale);

/// <summary>A SKU's orders on their way, as they stand after a tick.</summary>
/// <param name="Open">Not yet arrived.</param>
/// <param name="Since">The period of the tick before; null after the first.</param>
/// <param name="Before">What was open after that tick, so that a replan can start from there again.</param>
/// <param name="ReceiptedSince">The period of the first tick that saw a receipt. From then on goods arrive only by receipts.</param>
internal sealed record Pipeline(OpenOrder[] Open, int? Since, OpenOrder[] Before, int? ReceiptedSince)
{
    public static Pipeline Empty { get; } = new([], null, [], null);

    /// <summary>The last amendment that <see cref="Open"/> holds.</summary>
    public int Amended { get; init; }

    /// <summary>The last that <see cref="Before"/> holds.</summary>
    public int AmendedBefore { get; init; }

    /// <summary>The units that this tick gave up waiting for.</summary>
    public double GivenUp { get; init; }

    /// <summary>Those of the receipts that are recent enough for their orders to be waited for; null if none is.</summary>
    public Settlement[]? Settled { get; init; }

    /// <summary>Moves to the tick's period, and says what arrived on the way.</summary>
    public (Pipeline Pipeline, List<OpenOrder> Arrivals) Advance(int? lastPlanned, TickInput input, Shelf shelf)
    {
        (int period, int patience) = (input.Period, Patience(input));
        (Pipeline start, int? since) = lastPlanned == period ? (this with { Open = Before, Amended = AmendedBefore }, Since) : (this, lastPlanned);
        OpenOrder[] before = start.Amend(input.Amendments.Where(amendment => amendment.Period < period), since ?? period).Open;
        (int amended, double givenUp) = (input.Amendments.Select(amendment => amendment.Id).Append(Amended).Max(), 0);
        bool receipted = ReceiptedSince < period;
        Receipt[] receipts = [.. input.Receipts.Where(receipt => !(receipt.Known < since) && receipt.Known < period)];
        List<OpenOrder> open = [.. before.Select(order => order.Due >= since ? Rescheduled(order, input) : order).OrderBy(order => order.Due)], arrivals;
        List<Settlement> settled = [.. (Settled ?? []).Where(each => each.Receipt.Known < since && period - each.Receipt.Period <= patience)];
        if (receipted || receipts.Length > 0)
        {
            var receiving = new Receiving(open, settled);
            if (!receipted && receipts.MinBy(receipt => receipt.Period) is { Quantity: > 0 } first && since is { } previous && first.Period >= previous)
                receiving.TakeBack(first, [.. shelf.Booked(first.Period - patience, previous)]);

            // Corrections downwards go first, so that a receipt whose date is mended finds its order open again.
            foreach (Receipt receipt in receipts.OrderBy(receipt => receipt.Quantity >= 0))
            {
                if (receipted || receipt.Period >= since)
                    receiving.Take(receipt);
                else
                    receiving.PassOver(receipt);
            }

            (arrivals, givenUp) = (receiving.Arrivals, input.OpenOrders is null ? open.Where(order => period - order.Due > patience).Sum(order => order.Quantity) : 0);
            open.RemoveAll(order => order is { Quantity: <= 1e-9, Overcancelled: null } || period - order.Due > patience);
        }
        else
        {
            arrivals = [.. Arrived(open, input.OpenOrders ?? [], period)];
            open.RemoveAll(order => order.Due < period);
        }

        int? receiptedSince = receipted ? ReceiptedSince : receipts.Length > 0 ? period : null;
        settled.RemoveAll(each => period - each.Receipt.Period > patience);
        return (new(input.OpenOrders ?? [.. open], since, before, receiptedSince) { Amended = amended, AmendedBefore = amended, GivenUp = givenUp, Settled = settled.Count > 0 ? [.. settled] : null }, arrivals);
    }

    /// <summary>Changes what is still open of each order. One that had arrived by the period planned stays as it came.</summary>
    public Pipeline Amend(IEnumerable<Amendment> amendments, int planned) => amendments.Where(amendment => amendment.Id > Amended).Aggregate(this, (pipeline, amendment) =>
    {
        ILookup<bool, OpenOrder> named = pipeline.Open.ToLookup(order => order.FirstDue() == amendment.Due);
        bool arrived = !named.Contains(true) && amendment.Due < planned;
        OpenOrder changed = named[true].FirstOrDefault(new OpenOrder(amendment.Due, 0)).Plus(named[true].Skip(1).Sum(order => order.Quantity - (order.Overcancelled ?? 0)) + amendment.Change);
        return pipeline with { Open = arrived || amendment.Change == 0 ? pipeline.Open : [.. named[false], changed], Amended = amendment.Id };
    });

    public double Overdue(int period) => Open.Where(order => order.Due < period).Sum(order => order.Quantity);

    public Pipeline Place(OpenOrder order) => order.Quantity > 0 ? this with { Open = [.. Open, order] } : this;

    /// <summary>
    /// What arrives in each of the coming periods. Overdue orders count as arriving now, so that they are not bought
    /// twice. Orders due later are left out, so that they cannot hide a shortage before them.
    /// </summary>
    public double[] Schedule(int period, int periods)
    {
        double[] arrivals = new double[periods];
        foreach (OpenOrder order in Open.Where(order => order.Due < period + periods))
            arrivals[Math.Max(0, order.Due - period)] += order.Quantity;
        return arrivals;
    }

    // An order arrives when due, unless the retailer's list still shows it: under its date, or postponed as a whole.
    private static IEnumerable<OpenOrder> Arrived(List<OpenOrder> known, OpenOrder[] listed, int period)
    {
        static double DueIn(IEnumerable<OpenOrder> orders, int due) => orders.Where(order => order.Due == due).Sum(order => order.Quantity);
        double unexplained = listed.Where(order => order.Due >= period).Sum(order => order.Quantity) - known.Where(order => order.Due >= period).Sum(order => order.Quantity);
        List<double> additions = [.. listed.Where(order => order.Due >= period).Select(order => order.Quantity - DueIn(known, order.Due))];
        foreach (int due in known.Select(order => order.Due).Where(due => due < period).Distinct())
        {
            double quantity = Math.Max(0, DueIn(known, due) - DueIn(listed, due));
            if (quantity <= unexplained && additions.Remove(quantity))
                unexplained -= quantity;
            else
                yield return new(due, quantity);
        }
    }

    /// <summary>An order without a receipt is given up when it is late by more than its lead time, and more than a week.</summary>
    private static int Patience(TickInput input) => Math.Max(input.Item.LeadTime, (int)Math.Ceiling(7 / input.Calendar.Days()));

    // A closure moves an order to the first open day. One that is withdrawn moves it back, though not into the past.
    private static OpenOrder Rescheduled(OpenOrder order, TickInput input) =>
        SupplierClosure.FirstOpen(input.SupplierClosures, input.Calendar, Math.Min(order.Due, Math.Max(order.FirstDue(), input.Period))) is var due && due != order.Due
            ? order with { Due = due, Promised = order.FirstDue() }
            : order;
}
