namespace SkuGrid.Benchmarks;

/// <summary>How fast large sales tables are read and checked.</summary>
internal static class Reading
{
    private const int DailySkus = 39_000;
    private const int DailyDays = 400;

    private const int TillRows = 10_000_000;
    private const int TillRowsPerDay = 400_000;
    private const int TillShops = 5;
    private const int TillItems = 8000;

    public static async Task RunAsync()
    {
        using var work = new Workspace();
        string daily = work.Generated(DailySkus, DailyDays);
        string till = work.Folder();
        WriteTillRows(Path.Combine(till, "sales.csv"));

        int dailyRows = File.ReadLines(Path.Combine(daily, "sales.csv")).Count() - 1;
        Measure dailyCheck = await Child.CommandAsync("check", daily);
        Console.WriteLine($"{dailyRows:N0} daily rows: {dailyCheck}");

        Measure tillCheck = await Child.CommandAsync("check", till);
        Console.WriteLine(
            $"{TillRows:N0} till rows with times, in random order of {TillShops * TillItems:N0} SKUs: {tillCheck}"
        );
    }

    private static void WriteTillRows(string path)
    {
        using var writer = new StreamWriter(path);
        var random = new Random(Seed: 1);
        writer.WriteLine("timestamp;store;item;qty");
        for (int row = 0; row < TillRows; row++)
        {
            int day = row / TillRowsPerDay + 1;
            int hour = random.Next(8, 20);
            int minute = random.Next(60);
            int second = random.Next(60);
            int shop = random.Next(TillShops);
            int item = random.Next(TillItems);
            int quantity = random.Next(1, 5);
            writer.WriteLine($"{day:00}.11.2025 {hour:00}:{minute:00}:{second:00};S{shop};A{item};{quantity}");
        }
    }
}
