using SkuGrid.Planning.Items;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Booking;

/// <summary>
/// Moves a pipeline to the period being planned. Goods are known to arrive in one of three ways: by their receipts
/// where the SKU has ever had one, else by the retailer's list where there is one, else when they are due.
/// </summary>
internal static class PipelineBooking
{
    public static (Pipeline Pipeline, List<Arrival> Arrived) Advance(SkuPeriod now, Books? before, DeliveryNews news)
    {
        Pipeline start = StartingPoint(now.Period, before, news.Amendments);
        List<OpenOrder> open = Rescheduled(start, now, news.Closures);
        var receipts = ArrivalsByReceipt.Prepare(now, start, news);

        Arrivals arrivals;
        if (receipts.Apply)
            arrivals = receipts.Book(open, before?.Shelf ?? Shelf.Empty);
        else if (news.Listed is not null)
            arrivals = ArrivalsByList.Book(open, news.Listed, now.Period);
        else
            arrivals = ArrivalsWhenDue.Book(open, now.Period);

        int lastAmendment = LastAmendment(news.Amendments, before);
        Pipeline after = new()
        {
            // The list is the whole truth on what is in transit, so beside it nothing is given up.
            Open = news.Listed ?? WithIncoming(arrivals.StillOpen, news.Incoming, now),
            GivenUp = news.Listed is null ? arrivals.GivenUp : 0,
            LastAmendment = lastAmendment,
            PreviousTick = start.PreviousTick,
            OpenBefore = start.Open,
            LastAmendmentBefore = lastAmendment,
            ReceiptedSince = receipts.ReceiptedSince(),
            Settled = receipts.RecentSettlements(),
        };
        return (after, arrivals.Arrived);
    }

    // Goods that were ordered at an unknown time are, on average, half way here.
    private static OpenOrder[] WithIncoming(OpenOrder[] open, double? listed, SkuPeriod now)
    {
        if (listed is not { } incoming)
            return open;

        OpenOrder[] known = Array.FindAll(open, order => !order.IsUndated);
        double unknown = incoming > 0 ? incoming - known.Sum(order => order.Quantity) : 0;
        return unknown > 0 ? [.. known, new(now.Period + now.Item.LeadTime / 2, unknown) { IsUndated = true }] : known;
    }

    /// <summary>
    /// The orders as they stood after the last tick of an earlier period, with the changes made since.
    /// </summary>
    private static Pipeline StartingPoint(Period period, Books? before, Amendment[] amendments)
    {
        Pipeline last = before?.Pipeline ?? Pipeline.Empty;
        bool isReplan = before?.Period == period;
        Pipeline start = isReplan
            ? last with
            {
                Open = last.OpenBefore,
                LastAmendment = last.LastAmendmentBefore,
            }
            : last with
            {
                PreviousTick = before?.Period ?? HandedOverIn(amendments, period),
            };

        IEnumerable<Amendment> toEarlierOrders = amendments.Where(amendment => amendment.Period < period);
        return start.Amend(toEarlierOrders, start.PreviousTick ?? period);
    }

    // Only a SKU that replaces another has amendments before its first tick. It carries on from the other's last.
    private static Period? HandedOverIn(Amendment[] amendments, Period period)
    {
        IEnumerable<Amendment> earlier = amendments.Where(amendment => amendment.Period < period);
        return earlier.Min(amendment => (Period?)Period.Earlier(amendment.Due, period - 1));
    }

    private static int LastAmendment(Amendment[] amendments, Books? before)
    {
        int last = before?.Pipeline.LastAmendment ?? 0;
        foreach (Amendment amendment in amendments)
            last = Math.Max(last, amendment.Id);
        return last;
    }

    /// <summary>The open orders in the order in which they are due, now that the closures are as given.</summary>
    private static List<OpenOrder> Rescheduled(Pipeline start, SkuPeriod now, SupplierClosure[] closures)
    {
        List<OpenOrder> orders = new(start.Open.Length);
        foreach (OpenOrder order in start.Open)
        {
            bool wasStillAhead = start.PreviousTick is { } previousTick && order.Due >= previousTick;
            orders.Add(wasStillAhead ? Rescheduled(order, now, closures) : order);
        }

        return [.. orders.OrderBy(order => order.Due)];
    }

    // A closure moves an order to the first open day. One that is withdrawn moves it back, though not into the past.
    private static OpenOrder Rescheduled(OpenOrder order, SkuPeriod now, SupplierClosure[] closures)
    {
        Period movedBack = Period.Later(order.FirstDue(), now.Period);
        Period earliest = Period.Earlier(order.Due, movedBack);
        Period due = SupplierClosure.FirstOpen(closures, now.Calendar, earliest);
        return due == order.Due ? order : order with { Due = due, Promised = order.FirstDue() };
    }
}
