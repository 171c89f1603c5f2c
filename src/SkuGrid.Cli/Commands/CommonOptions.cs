using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using SkuGrid.Files;

namespace SkuGrid.Cli;

/// <summary>Kinds of option that several commands have, parsed the same way in every locale.</summary>
internal static class CommonOptions
{
    public static DateOnly Today => DateOnly.FromDateTime(DateTime.UtcNow);

    public static Option<string> Server() => new("--server") { Description = "The URL of a running node. Its key is SKUGRID_API_KEY." };

    /// <summary>A key comes from the environment, where a list of processes does not show it.</summary>
    public static string? Secret(string variable) => Environment.GetEnvironmentVariable(variable)?.Trim() is not { Length: > 0 } key ? null
        : key.All(character => character is > ' ' and <= '~') ? key
        : throw new Planning.InputException(variable, "a key is made of visible ASCII characters.");

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON value and nothing else." };

    public static Option<string> Store() => new("--store")
    {
        Description = "A SQLite file or a postgres:// URL. [default: SKUGRID_STORE, else skugrid.db]",
    };

    public static Option<Storage.SkuStorage?> SkuStorage() =>
        Choice<Storage.SkuStorage>("--sku-storage", "How SKU grains reach their rows: many in a statement, or one by one through Orleans's own provider. [default: batched]");

    public static string StoreOrDefault(string? given) => given ?? Environment.GetEnvironmentVariable("SKUGRID_STORE") ?? "skugrid.db";

    public static Option<DateOnly?> Date(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "yyyy-mm-dd",
        CustomParser = result => DateOnly.TryParseExact(result.Tokens[0].Value, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            && Limits.Allows(date, Today)
                ? date
                : Refuse<DateOnly?>(result, name, $"a date such as 2024-04-15, from {Limits.EarliestYear} to {Limits.YearsAhead} years ahead"),
    };

    public static Option<double?> Number(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "number",
        CustomParser = result => ParseNumber(result.Tokens[0].Value) ?? Refuse<double?>(result, name, "a number"),
    };

    public static Option<double[]?> Numbers(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "a,b,…",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result => result.Tokens[0].Value.Split(',').Select(ParseNumber).ToArray() is var numbers && !numbers.Contains(null)
            ? [.. numbers.OfType<double>()]
            : Refuse<double[]>(result, name, "a list of numbers with commas between them"),
    };

    public static Option<int?> Whole(string name, string description, int least, int most) => new(name)
    {
        Description = description,
        HelpName = "n",
        CustomParser = result => int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : Refuse<int?>(result, name, $"a whole number from {least} to {most}"),
    };

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        IReadOnlyDictionary<string, T> choices = Choices<T>.ByName;
        return new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Keys),
            CustomParser = result => choices.TryGetValue(result.Tokens[0].Value, out T value) ? value : Refuse<T?>(result, name, $"one of {string.Join(", ", choices.Keys)}"),
        };
    }

    /// <summary>A finite number, or a percentage.</summary>
    public static double? ParseNumber(string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? text.EndsWith('%') ? value / 100 : value : null;

    public static T Required<T>(this T option)
        where T : Option
    {
        option.Required = true;
        return option;
    }

    public static T? Refuse<T>(ArgumentResult result, string name, string expected)
    {
        result.AddError($"{name}: '{result.Tokens[0].Value}' is not {expected}.");
        return default;
    }
}
