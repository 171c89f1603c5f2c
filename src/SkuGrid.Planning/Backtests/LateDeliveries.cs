using System.Security.Cryptography;
using System.Text;
using SkuGrid.Inventory;
using SkuGrid.Planning.Supply;
using SkuGrid.Planning.Time;

namespace SkuGrid.Planning.Backtests;

/// <summary>
/// Draws when simulated orders really arrive. A draw depends only on the seed, the supplier, the location and the period,
/// so every policy meets the same delays.
/// </summary>
/// <param name="Seed">Chooses the draws.</param>
/// <param name="Share">The share of deliveries that come late, beyond any spread that is stated.</param>
/// <param name="MeanDelay">By how many periods those do on average; at least 1.</param>
internal sealed record LateDeliveries(int Seed, double Share = 0, double MeanDelay = 1)
{
    /// <summary>The periods by which an order comes after it is due; below 0 if it is early.</summary>
    /// <param name="account">Its supplier and location.</param>
    /// <param name="placed">When it was placed.</param>
    /// <param name="stated">Its stated lead time.</param>
    /// <param name="statedChances">The chances of 0, 1, 2, … periods, where a spread is stated.</param>
    public int Delay(Account account, Period placed, int stated, double[]? statedChances)
    {
        string name = FormattableString.Invariant(
            $"{Seed}|{placed}|{account.Supplier.Length}|{account.Supplier}|{account.Location}"
        );
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(name));
        double Draw(int number) => (BitConverter.ToUInt32(hash, sizeof(uint) * number) + 0.5) / (uint.MaxValue + 1.0);

        int ofSpread = statedChances is null ? 0 : Quantile(statedChances, Draw(0)) - stated;
        int ofMishap = Draw(1) < Share ? Geometric(Draw(2)) : 0;
        return ofSpread + ofMishap;
    }

    private static int Quantile(double[] chances, double share)
    {
        for (int periods = 0; periods < chances.Length; periods++)
        {
            share -= chances[periods];
            if (share < 0)
                return periods;
        }

        return chances.Length - 1;
    }

    // Each period a late order comes with the same chance.
    private int Geometric(double draw)
    {
        double further = MeanDelay > 1 ? Math.Log(draw) / Math.Log(1 - 1 / MeanDelay) : 0;
        return 1 + (int)Math.Min(further, Projection.MaxLeadTime);
    }
}
