using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Doubting;

/// <summary>SKUs that a count or a list of products leaves out.</summary>
internal static class Absentees
{
    // A list of more than this share of a location's SKUs was meant to be whole. A smaller one is a cycle count.
    private const double MeantAsWhole = 0.6;

    /// <summary>Those of the SKUs that a list leaves out, at the locations where it has most.</summary>
    public static SkuId[] LeftOut(IEnumerable<SkuId> skus, Func<SkuId, bool> isListed)
    {
        IEnumerable<IGrouping<string, SkuId>> fullyListed = skus.GroupBy(id => id.Location)
            .Where(location => location.Count(isListed) > MeantAsWhole * location.Count());
        return [.. fullyListed.SelectMany(location => location.Where(id => !isListed(id)))];
    }

    /// <summary>Counts the SKUs as 0 that are missing from their location's count.</summary>
    public static void CountAsZero(Input input, IEnumerable<SkuId> active)
    {
        HashSet<string> counted = [.. input.Counts.Keys.Select(id => id.Location)];
        foreach (SkuId id in active.Where(id => counted.Contains(id.Location)))
            input.Counts.TryAdd(id, 0);
    }

    /// <param name="input">The input.</param>
    /// <param name="active">All active SKUs.</param>
    /// <param name="isCounted">Whether a SKU has a count for the period being planned.</param>
    /// <param name="isNew">Whether it has never been planned or counted.</param>
    public static void Review(Input input, SkuId[] active, Func<SkuId, bool> isCounted, Func<SkuId, bool> isNew)
    {
        SkuId[] vanished = Vanished(input, active);
        input.Doubt(
            DoubtKind.Vanished,
            vanished,
            "are in none of the files, and are still ordered from the stock that SkuGrid last knew. "
                + "If they have gone, set active to false in items.csv, or name them under replaces. "
                + "If the stock list leaves out what is sold out, give --uncounted zero.",
            "It is in none of the latest files."
        );
        if (input.Counts.Count == 0)
            return;

        input.Reviewed.UnionWith([DoubtKind.Uncounted, DoubtKind.Vanished]);
        input.Doubt(
            DoubtKind.Uncounted,
            [.. LeftOut(active, isCounted).Except(vanished).Where(id => !isNew(id))],
            "are missing from a count of nearly all others, and keep the stock that SkuGrid last knew. "
                + "If the stock list leaves out what is sold out, give --uncounted zero.",
            "It is missing from the count so its stock is rolled forward."
        );
    }

    /// <summary>The orders say this by themselves.</summary>
    public static void WarnOfEmptyStart(Input input, SkuId[] uncountedNew)
    {
        if (uncountedNew.Length == 0)
            return;
        input.Warnings.Add(
            $"{SkuId.Several(uncountedNew)}, are new and have no count, so their stock is taken as 0. "
                + "Add an export of the stock, and use --replan."
        );
    }

    // Sales leave out whatever did not sell, so only beside a whole list does absence mean anything.
    private static SkuId[] Vanished(Input input, SkuId[] active)
    {
        if (input.SalesDates.Count == 0)
            return [];

        IEnumerable<ItemChange> products = input.Items.Where(change => change.Source != ItemSource.OtherTable);
        HashSet<SkuId> listed = [.. input.Counts.Keys, .. products.Select(change => change.Id)];
        return listed.Count == 0 ? [] : [.. LeftOut(active, listed.Contains).Except(input.Named())];
    }
}
