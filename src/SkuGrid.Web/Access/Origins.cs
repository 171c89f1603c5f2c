using Microsoft.Extensions.Primitives;

namespace SkuGrid.Web;

/// <summary>Tells this server's own pages from those of other sites, also behind a proxy.</summary>
internal static class Origins
{
    /// <param name="request">Without an Origin header it comes from no page at all.</param>
    /// <param name="mayBeProxied">Whether the name that a proxy passes on counts too.</param>
    public static bool IsForeign(HttpRequest request, bool mayBeProxied)
    {
        StringValues origin = request.Headers.Origin;
        if (origin.Count == 0)
            return false;

        if (!Uri.TryCreate(origin, UriKind.Absolute, out Uri? page))
            return true;

        // A foreign page cannot add such a header without a leave that this server never gives, so any proxy will do.
        string? forwarded = mayBeProxied ? First(request.Headers["X-Forwarded-Host"]) : null;
        string? port = mayBeProxied ? First(request.Headers["X-Forwarded-Port"]) : null;
        string?[] names = [request.Host.Value, forwarded];
        return !names.Any(name => Names(page, name) || Names(page, $"{name}:{port}"));
    }

    // A port that is the scheme's usual one may be written or left out.
    private static bool Names(Uri page, string? host) =>
        Uri.TryCreate($"{page.Scheme}://{host}", UriKind.Absolute, out Uri? server)
        && server.Authority.Equals(page.Authority, StringComparison.OrdinalIgnoreCase);

    // Each further proxy adds its own value.
    private static string? First(StringValues header) => header.FirstOrDefault()?.Split(',')[0].Trim();
}
