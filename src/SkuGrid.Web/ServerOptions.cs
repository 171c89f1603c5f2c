using System.Net;
using SkuGrid.Grains;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web;

/// <summary>A node's settings. This is a class and not a record so that printing it cannot show the keys.</summary>
internal sealed class ServerOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5080";
    public const int DefaultRate = 5000;

    public required string[] Urls { get; init; }

    public string? ApiKey { get; init; }

    /// <summary>A key that can ask, and change nothing.</summary>
    public string? ReadKey { get; init; }

    public ProviderOptions? Provider { get; init; }

    /// <summary>Whose X-Forwarded headers are believed, beside those from loopback.</summary>
    public IPNetwork[] TrustedProxies { get; init; } = [];

    public bool NeedsSignIn => ApiKey is not null || Provider is not null;

    public int RequestsPerSecond { get; init; } = DefaultRate;

    public NodeOptions Node { get; init; } = new();

    public static bool IsLoopback(string host)
    {
        if (host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            return true;

        return IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address);
    }

    /// <summary>The variables whose keys could be guessed.</summary>
    public IEnumerable<string> ShortKeys()
    {
        if (ApiKey?.Length < Keys.SafeLength)
            yield return "SKUGRID_API_KEY";

        if (ReadKey?.Length < Keys.SafeLength)
            yield return "SKUGRID_READ_KEY";
    }

    public void Validate()
    {
        if (ReadKey is not null && (ApiKey is null || ApiKey == ReadKey))
            throw new InputException("SKUGRID_READ_KEY", "it needs SKUGRID_API_KEY beside it, with another value.");
        if (Urls.Length == 0)
            throw new InputException("--urls", $"give an address such as {DefaultUrl}.");

        foreach (string url in Urls)
            ValidateUrl(url);
    }

    private static BindingAddress? TryParseAddress(string url)
    {
        try
        {
            return BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private void ValidateUrl(string url)
    {
        BindingAddress? address = TryParseAddress(url);
        if (address is not { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= IPEndPoint.MaxPort })
            throw new InputException("--urls", $"'{url}' is not an address such as {DefaultUrl}.");
        if (!NeedsSignIn && !IsLoopback(address.Host))
            throw new InputException("--urls", $"{url} can be reached from other machines. Set SKUGRID_API_KEY first.");
    }
}
