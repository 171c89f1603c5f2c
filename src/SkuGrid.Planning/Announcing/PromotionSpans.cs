namespace SkuGrid.Planning.Announcing;

/// <summary>Puts one SKU's promotions in order, so that each day belongs to one span at most.</summary>
internal static class PromotionSpans
{
    private const string KindSeparator = " + ";

    /// <summary>Where spans overlap, their kinds run together and the lowest price holds.</summary>
    public static PromotionSpan[] Combine(IEnumerable<PromotionSpan> spans)
    {
        Queue<PromotionSpan> waiting = new(spans.OrderBy(span => span.From));
        List<PromotionSpan> running = [];
        List<PromotionSpan> combined = [];
        DateOnly from = default;
        while (waiting.Count + running.Count > 0)
        {
            if (running.Count == 0)
                from = waiting.Peek().From;
            while (waiting.TryPeek(out PromotionSpan next) && next.From == from)
                running.Add(waiting.Dequeue());

            DateOnly to = running.Min(span => span.To);
            if (waiting.TryPeek(out PromotionSpan later) && later.From <= to)
                to = later.From.AddDays(-1);
            Append(combined, new(from, to, KindOf(running), running.Min(span => span.Price)));
            running.RemoveAll(span => span.To == to);
            from = to.AddDays(1);
        }

        return [.. combined];
    }

    /// <summary>The newer spans, and the older on the days that the newer leave out. Both are in order.</summary>
    public static PromotionSpan[] Overlay(PromotionSpan[] older, PromotionSpan[] newer)
    {
        List<PromotionSpan> joined = [];
        foreach (PromotionSpan span in Outside(older, newer).Concat(newer).OrderBy(span => span.From))
            Append(joined, span);
        return [.. joined];
    }

    public static PromotionSpan[] WithoutBlanks(PromotionSpan[] spans) => Array.FindAll(spans, span => !span.IsBlank);

    /// <summary>The parts of some spans that others do not cover. Both are in order.</summary>
    public static IEnumerable<PromotionSpan> Outside(PromotionSpan[] spans, PromotionSpan[] covers)
    {
        foreach (PromotionSpan span in spans)
        {
            DateOnly from = span.From;
            for (int i = FirstEndingFrom(covers, from); i < covers.Length && covers[i].From <= span.To; i++)
            {
                if (covers[i].From > from)
                {
                    yield return span with
                    {
                        From = from,
                        To = covers[i].From.AddDays(-1),
                    };
                }

                from = covers[i].To.AddDays(1);
            }

            if (from <= span.To)
            {
                yield return span with
                {
                    From = from,
                };
            }
        }
    }

    /// <summary>The first day on which two lists without blank spans differ; null if there is none.</summary>
    public static DateOnly? FirstDifference(PromotionSpan[] before, PromotionSpan[] after)
    {
        int same = before.AsSpan().CommonPrefixLength(after);
        PromotionSpan[] differing = [.. before.Skip(same).Take(1), .. after.Skip(same).Take(1)];
        if (differing is [var one, var other] && one with { To = other.To } == other)
            return differing.Min(span => span.To).AddDays(1);
        return differing.Min(span => (DateOnly?)span.From);
    }

    /// <summary>The index of the first span that ends on or after a day.</summary>
    public static int FirstEndingFrom(PromotionSpan[] spans, DateOnly day)
    {
        int index = spans.AsSpan().BinarySearch(new LastDay(day));
        return index >= 0 ? index : ~index;
    }

    private static string KindOf(List<PromotionSpan> running)
    {
        if (running is [var only])
            return only.Kind;
        IEnumerable<string> kinds = running.Where(span => span.IsPromoted).Select(span => span.Kind);
        return string.Join(KindSeparator, kinds.Distinct().Order(StringComparer.Ordinal));
    }

    // A daily list of prices becomes one span for as long as nothing changes.
    private static void Append(List<PromotionSpan> spans, PromotionSpan next)
    {
        bool carriesOn =
            spans is [.., var last]
            && last.To.AddDays(1) == next.From
            && last.Kind == next.Kind
            && last.Price == next.Price;
        if (carriesOn)
            spans[^1] = spans[^1] with { To = next.To };
        else
            spans.Add(next);
    }

    private readonly record struct LastDay(DateOnly Day) : IComparable<PromotionSpan>
    {
        public int CompareTo(PromotionSpan other) => Day.CompareTo(other.To);
    }
}
