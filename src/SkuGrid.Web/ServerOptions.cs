using System.Net;
using SkuGrid.Grains;
using SkuGrid.Planning;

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

    public int RequestsPerSecond { get; init; } = DefaultRate;

    public NodeOptions Node { get; init; } = new();

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    public void Validate()
    {
        if (ReadKey is not null && (ApiKey is null || ApiKey == ReadKey))
            throw new InputException("SKUGRID_READ_KEY", "it needs SKUGRID_API_KEY beside it, with another value.");
        if (Urls.Length == 0)
            throw new InputException("--urls", $"give an address such as {DefaultUrl}.");
        foreach (string url in Urls)
        {
            BindingAddress address;
            try
            {
                address = BindingAddress.Parse(url);
            }
            catch (FormatException)
            {
                throw new InputException("--urls", $"'{url}' is not an address such as {DefaultUrl}.");
            }

            if (address is not { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= 65535 })
                throw new InputException("--urls", $"'{url}' is not an address such as {DefaultUrl}.");
            if (ApiKey is null && !IsLoopback(address.Host))
                throw new InputException("--urls", $"{url} can be reached from other machines. Set SKUGRID_API_KEY first.");
        }
    }
}

/// <summary>Bounds on one request, above what real use needs.</summary>
internal static class ApiLimits
{
    public const long FileBytes = 1L << 30, JsonBytes = 64 << 20, QuestionBytes = 64 << 10;

    public const int Rows = 30_000_000, PageSize = 1000, HistoryPeriods = 2000, WhatIfLeadTime = 64, WhatIfPolicies = 8;

    public static readonly TimeSpan WhatIfTime = TimeSpan.FromSeconds(90);
}
