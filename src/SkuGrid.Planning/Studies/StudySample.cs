using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Supply;

namespace SkuGrid.Planning.Studies;

/// <summary>A SKU that a study may replay.</summary>
/// <param name="Id">Its number in the store.</param>
/// <param name="Account">Its supplier and location.</param>
/// <param name="IsAsked">Whether the study is about it.</param>
/// <param name="Turnover">Its usual sales in money; 0 where that is unknown.</param>
/// <param name="Demand">The same in units.</param>
internal readonly record struct StudyCandidate(int Id, Account Account, bool IsAsked, double Turnover, double Demand);

/// <summary>The SKUs that a study replays, so that it ends in good time however large the fleet.</summary>
/// <param name="Skus">With those that are not asked about but share their supplier's order.</param>
/// <param name="Asked">How many SKUs the study is about.</param>
/// <param name="Scale">The turnover of those, over that of the ones that are replayed.</param>
internal sealed record StudySample(StudyCandidate[] Skus, int Asked, double Scale)
{
    /// <summary>A supplier's order with more products than this is never replayed.</summary>
    public const int LargestOrder = 5000;

    private const int Seed = 1;

    /// <summary>Draws whole orders of suppliers, and SKUs that order alone, until there are enough.</summary>
    public static StudySample Of(IReadOnlyList<StudyCandidate> candidates, SupplierBook suppliers, int enough)
    {
        IEnumerable<StudyCandidate[]> DrawnTogether(IGrouping<Account, StudyCandidate> account) =>
            suppliers.AreJoint(account.Key)
                ?
                [
                    [.. account],
                ]
                : account.Select(sku => new[] { sku });

        StudyCandidate[] asked = [.. candidates.Where(sku => sku.IsAsked)];
        if (asked.Length == 0)
            throw new InputException("filter", "no active SKU with sales matches.");

        StudyCandidate[][] lots =
        [
            .. candidates
                .GroupBy(sku => sku.Account)
                .SelectMany(DrawnTogether)
                .Where(lot => lot.Length <= LargestOrder && lot.Any(sku => sku.IsAsked)),
        ];
        if (lots.Length == 0)
        {
            throw new InputException(
                "filter",
                $"these SKUs' suppliers have over {LargestOrder} products in one order. Use skugrid backtest."
            );
        }

        new Random(Seed).Shuffle(lots);
        List<StudyCandidate> drawn = [];
        foreach (StudyCandidate[] lot in lots.TakeWhile(_ => drawn.Count < enough))
            drawn.AddRange(lot);

        StudyCandidate[] replayed = [.. drawn.Where(sku => sku.IsAsked)];
        return new([.. drawn.OrderBy(sku => sku.Id)], asked.Length, ScaleOf(asked, replayed));
    }

    private static double ScaleOf(StudyCandidate[] asked, StudyCandidate[] replayed)
    {
        if (asked.Length == replayed.Length)
            return 1;

        Func<StudyCandidate, double>[] measures = [sku => sku.Turnover, sku => sku.Demand, _ => 1];
        Func<StudyCandidate, double> measure = measures.First(each => replayed.Sum(each) > 0);
        return asked.Sum(measure) / replayed.Sum(measure);
    }
}
