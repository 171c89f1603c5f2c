namespace SkuGrid.Planning.Generating;

/// <summary>What the made-up SKUs of one group have in common.</summary>
internal sealed record ProductGroup
{
    private const string DrinksDepot = "Drinks depot";
    private const string GardenWholesale = "Garden wholesale";

    private const string CentralWarehouse = "Central warehouse";

    public static IReadOnlyList<ProductGroup> All { get; } =
    [
        new()
        {
            Path = "food/dairy",
            Supplier = "Dairy depot",
            LeadTime = 1,
            Volume = 9,
            Amplitude = 0.05,
            PeakDay = 180,
            WeekendLift = 1.3,
            HoldingRate = 0.03,
        },
        new()
        {
            Path = "food/frozen",
            Supplier = "Cold store",
            LeadTime = 3,
            Volume = 3,
            Amplitude = 0.6,
            PeakDay = 200,
            WeekendLift = 1.5,
        },
        new()
        {
            Path = "drinks/soft",
            Supplier = DrinksDepot,
            LeadTime = 2,
            Volume = 6,
            Amplitude = 0.4,
            PeakDay = 205,
            WeekendLift = 1.6,
        },
        new()
        {
            Path = "food/pantry",
            Supplier = CentralWarehouse,
            LeadTime = 3,
            Volume = 3,
            Amplitude = 0.15,
            PeakDay = 345,
            WeekendLift = 1.25,
        },
        new()
        {
            Path = "home/cleaning",
            Supplier = CentralWarehouse,
            LeadTime = 5,
            Volume = 1,
            Amplitude = 0.1,
            PeakDay = 100,
            WeekendLift = 1.2,
        },
        new()
        {
            Path = "drinks/hot",
            Supplier = DrinksDepot,
            LeadTime = 4,
            Volume = 2,
            Amplitude = 0.35,
            PeakDay = 15,
            WeekendLift = 1.1,
        },
        new()
        {
            Path = "home/garden",
            Supplier = GardenWholesale,
            LeadTime = 7,
            Volume = 0.5,
            Amplitude = 0.9,
            PeakDay = 130,
            WeekendLift = 1.9,
        },
        new()
        {
            Path = "home/hardware",
            Supplier = CentralWarehouse,
            LeadTime = 10,
            Volume = 0.15,
            Amplitude = 0.1,
            PeakDay = 160,
            WeekendLift = 1.4,
        },
    ];

    public required string Path { get; init; }

    public required string Supplier { get; init; }

    /// <summary>In days.</summary>
    public required int LeadTime { get; init; }

    /// <summary>Typical units a day.</summary>
    public required double Volume { get; init; }

    /// <summary>Of the yearly season, in the logarithm of demand.</summary>
    public required double Amplitude { get; init; }

    /// <summary>The day of the year on which that season peaks.</summary>
    public required int PeakDay { get; init; }

    /// <summary>The factor on Saturday's demand.</summary>
    public required double WeekendLift { get; init; }

    /// <summary>The cost of holding a unit for a day, as a share of its price.</summary>
    public double HoldingRate { get; init; } = 0.005;

    public double WeekdayFactor(DayOfWeek day) =>
        day switch
        {
            DayOfWeek.Friday => (1 + WeekendLift) / 2,
            DayOfWeek.Saturday => WeekendLift,
            DayOfWeek.Sunday => 0.8,
            _ => 0.9,
        };

    /// <summary>The logarithm of the yearly season's factor.</summary>
    public double LogSeason(DateOnly date) => Amplitude * Math.Cos(2 * Math.PI * (date.DayOfYear - PeakDay) / 365.25);
}
