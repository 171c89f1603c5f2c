using System.Globalization;
using System.Text.Json;

namespace SkuGrid.Tests;

/// <summary>How a run of the program ended. Reading its output as JSON or as rows requires that it succeeded.</summary>
public sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Succeeded().Output);

    /// <summary>The rows of CSV output whose cells hold no commas.</summary>
    public List<Dictionary<string, string>> Rows => Workspace.Rows(Succeeded().Output);

    /// <summary>The notes, warnings and errors, without the progress.</summary>
    public string[] Messages =>
        [.. Errors.Split('\n').Where(line => line.Split(':')[0] is "note" or "warning" or "error")];

    public string[] Warnings => [.. Messages.Where(line => line.StartsWith("warning", StringComparison.Ordinal))];

    /// <summary>A cell in the row of the SKU, or in the only row.</summary>
    public string Text(string column, string sku = null) =>
        Rows.Single(each => sku is null || each["sku"] == sku)[column];

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, Errors);
        return this;
    }

    /// <summary>A cell in the row of the SKU, or in the only row.</summary>
    public double Number(string column, string sku = null) =>
        double.Parse(Text(column, sku), CultureInfo.InvariantCulture);
}

internal static class OutcomeExtensions
{
    /// <summary>Waits for a run that must succeed.</summary>
    public static async Task<Outcome> Succeeded(this Task<Outcome> run) => (await run).Succeeded();

    /// <summary>The output of a run that must succeed.</summary>
    public static async Task<string> Output(this Task<Outcome> run) => (await run).Succeeded().Output;

    /// <summary>The JSON output of a run that must succeed.</summary>
    public static async Task<JsonElement> Json(this Task<Outcome> run) => (await run).Json;
}
