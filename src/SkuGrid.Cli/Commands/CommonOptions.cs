using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;
using SkuGrid.Files;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

/// <summary>Kinds of option that several commands have, parsed the same way in every locale.</summary>
internal static class CommonOptions
{
    public const int DefaultSeed = 1;

    public static Option<bool> Json() => Flag("--json", "Print one JSON value and nothing else.");

    public static Option<string> Server() => Text("--server", "The URL of a running node. Its key is SKUGRID_API_KEY.");

    public static Option<string> Store() =>
        Text("--store", "A SQLite file or a postgres:// URL. [default: SKUGRID_STORE, else skugrid.db]");

    public static Option<SkuStorage?> SkuStorage() =>
        Choice<SkuStorage>(
            "--sku-storage",
            "How SKU grains reach their rows: many in a statement, or one by one through Orleans's own provider. "
                + "[default: batched]"
        );

    public static Option<int?> Seed(string gives) =>
        Whole(
            "--seed",
            $"The same seed gives the same {gives}. [default: {DefaultSeed}]",
            least: 0,
            most: int.MaxValue
        );

    public static Option<double?> Budget() =>
        Parsed(
            "--budget",
            "The most that one period's orders may be worth together.",
            helpName: "amount",
            ParseAmount,
            expected: "an amount from 0"
        );

    public static Option<DocumentFormat?> Format() =>
        Choice<DocumentFormat>("--format", "The one kind of file to write for each purchase order. [default: all]");

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string> Text(string name, string description, string? helpName = null) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>Text that may be given several times.</summary>
    public static Option<string[]> Repeated(string name, string description, string? helpName = null) =>
        new(name) { Description = description, HelpName = helpName };

    public static Option<DateOnly?> Date(string name, string description)
    {
        string expected = $"a date such as 2024-04-15, from {Limits.EarliestYear} to {Limits.YearsAhead} years ahead";
        return Parsed(name, description, helpName: "yyyy-mm-dd", ParseDate, expected);
    }

    public static Option<double?> Number(string name, string description) =>
        Parsed(name, description, helpName: "number", ParseNumber, expected: "a number");

    public static Option<Duration?> Time(string name, string description) =>
        Parsed(name, description, helpName: "time", Duration.Parse, Duration.Examples);

    public static Option<double[]?> Numbers(string name, string description)
    {
        const string Expected = "a list of numbers with commas between them";
        Option<double[]?> option = Parsed(name, description, helpName: "a,b,…", ParseNumbers, Expected);
        option.Arity = ArgumentArity.ExactlyOne;
        return option;
    }

    public static Option<int?> Whole(string name, string description, int least, int most)
    {
        int? ParseWhole(string text)
        {
            bool isWhole = int.TryParse(text, CultureInfo.InvariantCulture, out int value);
            return isWhole && value >= least && value <= most ? value : null;
        }

        return Parsed(name, description, helpName: "n", ParseWhole, expected: $"a whole number from {least} to {most}");
    }

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        IReadOnlyDictionary<string, T> choices = Choices<T>.ByName;
        T? ParseChoice(string text) => choices.TryGetValue(text, out T value) ? value : null;

        string helpName = string.Join('|', choices.Keys);
        return Parsed(name, description, helpName, ParseChoice, expected: $"one of {string.Join(", ", choices.Keys)}");
    }

    public static Option<Encoding?> CodePage(string name, string description) =>
        Parsed(name, description, helpName: null, TextEncoding.Named, "a known code page, such as windows-1250");

    /// <summary>A finite number, or a percentage; null for any other text.</summary>
    public static double? ParseNumber(string text)
    {
        string digits = text.TrimEnd('%');
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
            return null;
        return text.EndsWith('%') ? value / 100 : value;
    }

    public static T Required<T>(this T option)
        where T : Option
    {
        option.Required = true;
        return option;
    }

    /// <summary>Adds options in the order in which the help lists them.</summary>
    public static void AddOptions(this Command command, params Option[] options)
    {
        foreach (Option option in options)
            command.Add(option);
    }

    /// <summary>An option of one value. Text for which <paramref name="parse"/> returns null is refused.</summary>
    private static Option<T> Parsed<T>(
        string name,
        string description,
        string? helpName,
        Func<string, T> parse,
        string expected
    )
    {
        T ParseOrRefuse(ArgumentResult result)
        {
            string text = result.Tokens[0].Value;
            T value = parse(text);
            if (value is null)
                result.AddError($"{name}: '{text}' is not {expected}.");
            return value;
        }

        return new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = ParseOrRefuse,
        };
    }

    private static double? ParseAmount(string text) =>
        !text.EndsWith('%') && ParseNumber(text) is >= 0 and double amount ? amount : null;

    private static DateOnly? ParseDate(string text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", culture, DateTimeStyles.None, out DateOnly date);
        return isDate && Limits.Allows(date, Surroundings.Today) ? date : null;
    }

    private static double[]? ParseNumbers(string text)
    {
        double?[] numbers = [.. text.Split(',').Select(ParseNumber)];
        return numbers.Contains(null) ? null : [.. numbers.OfType<double>()];
    }
}
