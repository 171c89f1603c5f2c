using SkuGrid.Grains;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Cli;

/// <summary>What commands take from the clock and from environment variables.</summary>
internal static class Surroundings
{
    public const string ApiKeyVariable = "SKUGRID_API_KEY";

    public static DateOnly Today => DateOnly.FromDateTime(DateTime.UtcNow);

    /// <summary>Who runs this command, for the record of changes.</summary>
    public static string Actor => "cli:" + Environment.UserName;

    public static string DefaultStore => Environment.GetEnvironmentVariable("SKUGRID_STORE") ?? "skugrid.db";

    /// <summary>A key comes from the environment, where a list of processes does not show it. Null if unset.</summary>
    public static string? Secret(string variable)
    {
        string? key = Environment.GetEnvironmentVariable(variable)?.Trim();
        if (string.IsNullOrEmpty(key))
            return null;
        if (!key.All(IsVisibleAscii))
            throw new InputException(variable, "a key is made of visible ASCII characters.");
        return key;
    }

    /// <summary>Null if none is set. Its address may hold a token too, and so is no option either.</summary>
    public static Webhook? Webhook() => Grains.Webhook.Read(Environment.GetEnvironmentVariable);

    private static bool IsVisibleAscii(char character) => character is > ' ' and <= '~';
}
