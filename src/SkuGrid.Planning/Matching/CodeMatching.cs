using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Items;

namespace SkuGrid.Planning.Matching;

/// <summary>
/// Finds the same product under the different spellings that exports give it. SKUs that the store holds apart, or that
/// items.csv lists apart, stay apart.
/// </summary>
internal static class CodeMatching
{
    public static void Apply(Input input, IReadOnlyCollection<Item> stored)
    {
        FoldSpellings(input, stored);
        MatchNames(input, stored);
        LocationMatching.Apply(input, [.. stored.Select(item => item.Id)]);
    }

    private static void FoldSpellings(Input input, IReadOnlyCollection<Item> stored)
    {
        HashSet<SkuId> named = [.. input.Named(), .. input.Promotions.Keys];
        SkuId[] listed = [.. input.Items.Where(change => change.Source == ItemSource.List).Select(change => change.Id)];
        Dictionary<string, string> Respell(Func<SkuId, string> part) =>
            Respellings(named.Select(part), [.. stored.Select(item => part(item.Id))], [.. listed.Select(part)]);

        Dictionary<string, string> codes = Respell(id => id.Sku);
        Dictionary<string, string> locations = Respell(id => id.Location);
        if (codes.Count + locations.Count == 0)
            return;

        input.RenameEverywhere(id =>
            new(codes.GetValueOrDefault(id.Sku, id.Sku), locations.GetValueOrDefault(id.Location, id.Location))
        );
        string example = codes.Values.Concat(locations.Values).First();
        input.Notes.Add(
            $"Stray spaces or apostrophes were taken out of {codes.Count + locations.Count} code(s), "
                + $"such as '{example}'."
        );
    }

    /// <summary>Each spelling that is to change, with the one to use.</summary>
    private static Dictionary<string, string> Respellings(
        IEnumerable<string> given,
        HashSet<string> stored,
        HashSet<string> listed
    )
    {
        Dictionary<string, string> changes = [];
        foreach (IGrouping<string, string> alike in given.Union(stored).GroupBy(Folded))
        {
            bool areListedApart = alike.Count(listed.Contains) > 1;
            string chosen = ChooseSpelling(alike, stored, listed);
            foreach (string spelling in alike)
            {
                bool stays = stored.Contains(spelling) || (areListedApart && listed.Contains(spelling));
                if (!stays && spelling != chosen)
                    changes[spelling] = chosen;
            }
        }

        return changes;
    }

    private static string ChooseSpelling(
        IGrouping<string, string> alike,
        HashSet<string> stored,
        HashSet<string> listed
    )
    {
        if (alike.Where(stored.Contains).Min(StringComparer.Ordinal) is { } known)
            return known;
        if (alike.Contains(alike.Key))
            return alike.Key;
        return WithoutApostrophe(alike.FirstOrDefault(listed.Contains) ?? alike.First());
    }

    private static string Folded(string code) => WithoutApostrophe(Whitespace.Single(code));

    // Exports put one before a number, so that a spreadsheet keeps it as text.
    private static string WithoutApostrophe(string code) =>
        code is ['\'' or '’', >= '0' and <= '9', ..] ? code[1..] : code;

    /// <summary>A table that has only names finds the codes in one that has both.</summary>
    private static void MatchNames(Input input, IReadOnlyCollection<Item> stored)
    {
        IEnumerable<Item> items = input.Items.Select(change => change.Alone()).Concat(stored);
        ILookup<string, string> codesByName = items
            .Where(item => item.Name.Length > 0 && item.Name != item.Id.Sku)
            .ToLookup(item => item.Name, item => item.Id.Sku, StringComparer.OrdinalIgnoreCase);
        if (codesByName.Count == 0)
            return;

        HashSet<string> realCodes =
        [
            .. codesByName.SelectMany(codes => codes),
            .. stored.Select(item => item.Id.Sku),
            .. input.Items.Where(change => change.Source == ItemSource.List).Select(change => change.Id.Sku),
        ];
        Dictionary<string, string> codeOf = [];
        foreach (string name in input.Named().Concat(input.Promotions.Keys).Select(id => id.Sku).Except(realCodes))
        {
            if (codesByName[name].Distinct().ToArray() is [string only])
                codeOf[name] = only;
        }

        if (codeOf.Count == 0)
            return;
        input.RenameEverywhere(id => id with { Sku = codeOf.GetValueOrDefault(id.Sku, id.Sku) });
        (string exampleName, string exampleCode) = codeOf.First();
        input.Notes.Add($"{codeOf.Count} name(s) were matched to codes, such as '{exampleName}' to '{exampleCode}'.");
    }
}
