using System.Collections.Concurrent;

namespace SkuGrid.Inventory.Fresh;

/// <summary>
/// Says which stratum of each draw each path takes. The paths form a lattice, which covers the combinations of nearby draws
/// far more evenly than chance would (Sloan and Reztsov, 2002).
/// </summary>
internal static class PathLattice
{
    // After so many draws the ranks repeat.
    private const int Draws = 96;

    // Each draw takes the best of so many strides, judged against the latest draws before it.
    private const int Candidates = 64;
    private const int Neighbours = 12;
    private const double WeightOfNeighbour = 3;

    private static readonly ConcurrentDictionary<int, short[][]> ByCount = [];

    /// <param name="draw">Its number.</param>
    /// <param name="paths">How many there are: a power of two.</param>
    /// <returns>Each path's stratum. Every stratum occurs once.</returns>
    public static short[] Ranks(int draw, int paths) => ByCount.GetOrAdd(paths, Build)[draw % Draws];

    private static short[][] Build(int paths)
    {
        var random = new Random(paths);
        List<int> strides = [];
        while (strides.Count < Draws)
        {
            int[] unused =
            [
                .. Enumerable.Range(0, paths / 4).Select(half => 2 * half + 1).Except(strides.TakeLast(paths / 8)),
            ];
            random.Shuffle(unused);
            double[] weights = WeightsOf(strides.TakeLast(Neighbours), paths);
            strides.Add(unused.Take(Candidates).MinBy(stride => Unevenness(stride, weights)));
        }

        return [.. strides.Select(stride => RanksOf(stride, shift: random.Next(paths), paths))];
    }

    private static double[] WeightsOf(IEnumerable<int> strides, int paths)
    {
        double[] weights = [.. Enumerable.Repeat(1.0, paths)];
        foreach (int stride in strides)
        {
            for (int path = 0; path < paths; path++)
                weights[path] *= 1 + WeightOfNeighbour * Bernoulli(path * stride % paths, paths);
        }

        return weights;
    }

    private static double Unevenness(int stride, double[] weights)
    {
        double sum = 0;
        for (int path = 0; path < weights.Length; path++)
            sum += weights[path] * Bernoulli(path * stride % weights.Length, weights.Length);
        return sum;
    }

    private static double Bernoulli(int position, int paths)
    {
        double share = (double)position / paths;
        return share * share - share + 1.0 / 6;
    }

    // Folding the circle puts the least and the greatest demand far apart, where the lattice would have them meet.
    private static short[] RanksOf(int stride, int shift, int paths)
    {
        short Folded(int position) => (short)(position < paths / 2 ? 2 * position : 2 * (paths - position) - 1);
        return [.. Enumerable.Range(0, paths).Select(path => Folded((path * stride + shift) % paths))];
    }
}
