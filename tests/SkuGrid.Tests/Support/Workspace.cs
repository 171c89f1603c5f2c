using System.Globalization;
using System.Reflection;
using System.Text.Json;
using SkuGrid.Cli;
using SkuGrid.Files;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Tests;

public sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Succeeded().Output);

    /// <summary>The rows of CSV output whose cells hold no commas.</summary>
    public List<Dictionary<string, string>> Rows => Workspace.Rows(Succeeded().Output);

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, Errors);
        return this;
    }

    public double Number(string column, string sku = null) =>
        double.Parse(Rows.Single(row => sku is null || row["sku"] == sku)[column], CultureInfo.InvariantCulture);
}

/// <summary>A temporary folder in which a test writes input and runs the program.</summary>
public sealed class Workspace : IDisposable
{
    private int folders;

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public string Root { get; } = Directory.CreateTempSubdirectory("skugrid-test-").FullName;

    public string Store => PathOf("store.db");

    public static string InRepository(string path) =>
        Path.GetFullPath(Path.Combine(typeof(Workspace).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == "Repository").Value, path));

    public static List<Dictionary<string, string>> Rows(string csv)
    {
        string[][] lines = [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>Long-form sales with one row a day.</summary>
    public static string Sales(string sku, string first, params double[] quantities) => string.Concat(
        quantities.Select((quantity, day) => FormattableString.Invariant($"{DateOnly.Parse(first, CultureInfo.InvariantCulture).AddDays(day):yyyy-MM-dd},{sku},{quantity}\n")));

    public static async Task<Outcome> Run(params string[] args)
    {
        StringWriter output = new(), errors = new();
        int code = await App.RunAsync(args, new Terminal(output, TextWriter.Synchronized(errors), interactive: false), Cancellation);
        return new(code, output.ToString(), errors.ToString());
    }

    public string PathOf(string name) => Path.Combine(Root, name);

    public string Folder(params (string Name, string Text)[] files)
    {
        string folder = Directory.CreateDirectory(PathOf($"input{Interlocked.Increment(ref folders)}")).FullName;
        foreach ((string name, string text) in files)
            File.WriteAllText(Path.Combine(folder, name), text);
        return folder;
    }

    public string Generated(int skus, int days, int seed = 1)
    {
        string folder = Folder();
        GeneratedFolder.Write(folder, skus, days, new(2025, 11, 30), seed, Cancellation);
        return folder;
    }

    public Task<Outcome> Plan(string folder, params string[] args) => Run(["plan", folder, .. args.Contains("--store") ? args : [.. args, "--store", Store]]);

    public void Dispose() => Directory.Delete(Root, recursive: true);

    internal static async Task<T> WithStore<T>(string store, Func<Session, Task<T>> work)
    {
        await using Database database = Database.At(store);
        await database.OpenAsync(asNode: false, Cancellation);
        return await database.WriteAsync(work);
    }

    internal static Input Read(string folder, ReadOptions options = null) => InputReader.ReadFolder(folder, options ?? new() { Today = new(2026, 1, 1) });
}
