using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Items;
using SkuGrid.Planning.Sales;
using SkuGrid.Planning.Time;

namespace SkuGrid.Files;

/// <summary>Joins several files of sales. Where two hold the same sales, those of the newer count.</summary>
internal static class SalesJoin
{
    // A long weekend between two files is no gap.
    private const int LongestQuietDays = 4;

    public static void Join(IEnumerable<Part> parts, Input input)
    {
        Part[] oldestFirst =
        [
            .. parts
                .Where(part => part.Input.SalesDates.Count > 0)
                .OrderBy(part => part.Input.SalesDates.Max)
                .ThenBy(part => part.Plan.IsPlain)
                .ThenBy(part => part.Stamp.Length)
                .ThenBy(part => part.Stamp, StringComparer.Ordinal),
        ];
        for (int newer = oldestFirst.Length - 1; newer > 0; newer--)
        {
            foreach (Part older in oldestFirst[..newer])
                new SalesOverlap(older, oldestFirst[newer]).Settle(input);
        }

        FindGaps(oldestFirst, input);
        foreach (Part part in parts)
            Add(part.Input, input);
    }

    /// <summary>Adds one table's sales or flags to those of the whole input.</summary>
    public static void Add(Input part, Input input)
    {
        input.SalesDates.UnionWith(part.SalesDates);
        foreach ((SkuId id, SalesList entries) in part.Sales)
        {
            input.Sales[id] = input.Sales.TryGetValue(id, out SalesList? known)
                ? SalesList.Sum(known, entries)
                : entries;
        }

        foreach ((SkuId id, List<LineBatch> lines) in part.Lines)
        {
            input.Lines[id] = input.Lines.TryGetValue(id, out List<LineBatch>? known)
                ? [.. known.Concat(lines).OrderBy(batch => batch.Date)]
                : lines;
        }
    }

    private static void FindGaps(Part[] parts, Input input)
    {
        if (parts.Length < 2)
            return;

        IEnumerable<int> gapsWithin = parts.SelectMany(part => StrayDates.Gaps([.. part.Input.SalesDates]));
        SortedSet<DateOnly> all = [.. parts.SelectMany(part => part.Input.SalesDates)];
        double spacing = PeriodCalendar.FromSpacing([.. all])?.Days() ?? 1;
        int longestQuiet = Math.Max((int)spacing + LongestQuietDays, gapsWithin.DefaultIfEmpty().Max());

        DateOnly covered = all.Min;
        foreach (SortedSet<DateOnly> dates in parts.Select(part => part.Input.SalesDates).OrderBy(dates => dates.Min))
        {
            if (dates.Min.DayNumber - covered.DayNumber > longestQuiet)
            {
                DateOnly first = covered.AddDays((int)Math.Ceiling(spacing));
                input.SalesGaps.Add((first, dates.Min.AddDays(-1)));
                input.Warnings.Add(
                    $"sales: no file has the days between {PeriodCalendar.Iso(covered)} and "
                        + $"{PeriodCalendar.Iso(dates.Min)}. They count as unknown, not as zero."
                );
            }

            covered = dates.Max > covered ? dates.Max : covered;
        }
    }
}
