namespace SkuGrid.Inventory.Delays;

/// <summary>The distribution of the periods from an order to its arrival.</summary>
internal sealed class LeadTimes
{
    private const double Negligible = 1e-9;

    private readonly double[] hazards;

    /// <param name="chances">Those of 0, 1, 2, … periods. They sum to 1.</param>
    public LeadTimes(double[] chances)
    {
        int longest = Array.FindLastIndex(chances, chance => chance > Negligible);
        hazards = new double[longest + 1];
        double atLeast = 0;
        for (int periods = longest; periods >= 0; periods--)
        {
            atLeast += chances[periods];
            hazards[periods] = chances[periods] / atLeast;
            Mean += periods * chances[periods];
        }

        for (int periods = 0; periods <= longest; periods++)
            Variance += chances[periods] * Math.Pow(periods - Mean, 2);
    }

    public double Mean { get; }

    public double Variance { get; }

    public int Longest => hazards.Length - 1;

    /// <summary>The certain lead time that is most like these. Of two that are as near, it is the shorter.</summary>
    public int Typical => (int)Math.Ceiling(Mean - 0.5 - Negligible);

    /// <summary>
    /// The lead times where each period draws an age with these chances, and all orders of at least that age arrive
    /// (Kaplan, 1970).
    /// </summary>
    public static LeadTimes OfArrivalAges(IReadOnlyList<double> ageChances)
    {
        double[] chances = new double[ageChances.Count];
        double hazard = 0;
        double stillOpen = 1;
        for (int age = 0; age < chances.Length; age++)
        {
            hazard = age == chances.Length - 1 ? 1 : Math.Min(1, hazard + ageChances[age]);
            chances[age] = stillOpen * hazard;
            stillOpen -= chances[age];
        }

        return new(chances);
    }

    /// <summary>The chance that an order of this age, which has not come yet, comes now.</summary>
    public double Hazard(int age) => age < 0 ? 0 : hazards[Math.Min(age, Longest)];

    /// <summary>
    /// The chance that an open order is still out when a newer one comes. It is 0 unless an order that is late becomes
    /// less likely to come than one that is due.
    /// </summary>
    public double ChanceOfBeingOvertaken(int age, int ageOfNewer)
    {
        double bothOpen = 1;
        double overtaken = 0;
        for (int period = 0; age + period < Longest; period++)
        {
            double own = Hazard(age + period);
            double ofNewer = Hazard(ageOfNewer + period);
            overtaken += bothOpen * Math.Max(0, ofNewer - own);
            bothOpen *= 1 - Math.Max(own, ofNewer);
        }

        return overtaken;
    }

    /// <summary>The variance if no order came more than so many periods before or after a lead time.</summary>
    public double VarianceWithin(int periods, int of)
    {
        double stillOpen = 1;
        double mean = 0;
        double meanSquare = 0;
        for (int age = 0; age <= Longest; age++)
        {
            double chance = stillOpen * hazards[age];
            int offTime = Math.Clamp(age - of, -periods, periods);
            mean += chance * offTime;
            meanSquare += chance * offTime * offTime;
            stillOpen -= chance;
        }

        return Math.Max(0, meanSquare - mean * mean);
    }

    /// <summary>The least lead time that at least this share of orders keep to.</summary>
    public int Quantile(double share)
    {
        double stillOpen = 1;
        for (int periods = 0; periods < Longest; periods++)
        {
            stillOpen *= 1 - hazards[periods];
            if (1 - stillOpen >= share - Negligible)
                return periods;
        }

        return Longest;
    }
}
