using System.Globalization;
using SkuGrid.Cli;
using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Storage;

namespace SkuGrid.Tests;

/// <summary>A temporary folder in which a test writes input and runs the program.</summary>
public sealed class Workspace : IDisposable
{
    public const string SalesHeader = "date,sku,quantity\n";

    public static readonly DateOnly LastGeneratedDay = new(2025, 11, 30);

    private int folders;

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public string Root { get; } = Directory.CreateTempSubdirectory("skugrid-test-").FullName;

    /// <summary>The SQLite store that <see cref="Plan"/> uses unless it is given another.</summary>
    public string Store => PathOf("store.db");

    public static string InRepository(string path) => Path.GetFullPath(Path.Combine(TestSettings.Repository, path));

    /// <summary>The rows of a CSV text whose cells hold no commas, each by column name.</summary>
    public static List<Dictionary<string, string>> Rows(string csv)
    {
        string[] lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())];
    }

    public static List<Dictionary<string, string>> RowsInFile(string path) => Rows(File.ReadAllText(path));

    /// <summary>Long-form sales with one row a day.</summary>
    public static string Sales(string sku, string first, params double[] quantities)
    {
        var firstDay = DateOnly.Parse(first, CultureInfo.InvariantCulture);
        string Row(double quantity, int day) =>
            FormattableString.Invariant($"{firstDay.AddDays(day):yyyy-MM-dd},{sku},{quantity}\n");
        return string.Concat(quantities.Select(Row));
    }

    /// <summary>Long-form sales that are the same every day.</summary>
    public static string SteadySales(string sku, string first, double quantity, int days) =>
        Sales(sku, first, [.. Enumerable.Repeat(quantity, days)]);

    /// <summary>A sales.csv for <see cref="Folder"/>, with the rows under <see cref="SalesHeader"/>.</summary>
    public static (string Name, string Text) SalesFile(string rows) => ("sales.csv", SalesHeader + rows);

    /// <summary>Runs the program inside the test's process.</summary>
    public static async Task<Outcome> Run(params string[] args)
    {
        var output = new StringWriter();
        var errors = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Synchronized(errors), interactive: false);
        int exitCode = await App.RunAsync(args, terminal, Cancellation);
        return new(exitCode, output.ToString(), errors.ToString());
    }

    /// <summary>Runs a command line whose arguments hold no spaces.</summary>
    public static Task<Outcome> RunLine(string line) => Run(line.Split(' '));

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>A new folder that holds the files.</summary>
    public string Folder(params (string Name, string Text)[] files)
    {
        int number = Interlocked.Increment(ref folders);
        string folder = Directory.CreateDirectory(PathOf($"input{number}")).FullName;
        foreach ((string name, string text) in files)
            File.WriteAllText(Path.Combine(folder, name), text);
        return folder;
    }

    /// <summary>A new folder that holds one file, byte for byte.</summary>
    public string FolderWith(string name, byte[] bytes)
    {
        string folder = Folder();
        File.WriteAllBytes(Path.Combine(folder, name), bytes);
        return folder;
    }

    /// <summary>A new folder of generated input, whose sales end on 30 November 2025.</summary>
    public string Generated(
        int skus,
        int days,
        int seed = 1,
        bool assorted = false,
        bool promoted = false,
        bool fresh = false
    )
    {
        string folder = Folder();
        GeneratedFolder.Write(
            folder,
            new(skus, days, LastGeneratedDay, seed)
            {
                Assorted = assorted,
                Promoted = promoted,
                Fresh = fresh,
            },
            Cancellation
        );
        return folder;
    }

    /// <summary>A new folder with one sale of the first generated SKU, on the day after the generated sales.</summary>
    public string DayAfterGenerated() =>
        Folder(("sales.csv", "date,sku,location,quantity\n2025-12-01,P00001,S001,7\n"));

    public Task<Outcome> Plan(string folder, params string[] args)
    {
        string[] options = args.Contains("--store") ? args : [.. args, "--store", Store];
        return Run(["plan", folder, .. options]);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    internal static async Task<T> WithStore<T>(string store, Func<Session, Task<T>> work)
    {
        await using Database database = Database.At(store);
        await database.OpenAsync(asNode: false, Cancellation);
        return await database.WriteAsync(work);
    }

    internal static Input Read(string folder, ReadOptions options = null) =>
        InputReader.ReadFolder(folder, options ?? new() { Today = new(2026, 1, 1) });
}
