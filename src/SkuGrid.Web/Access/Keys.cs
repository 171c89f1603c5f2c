using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.DataProtection;

namespace SkuGrid.Web;

internal enum Access
{
    None,
    Read,
    Write,
}

/// <summary>
/// What a key allows. A browser holds a sealed digest of the key that it signed in with, so a new key signs everyone
/// out.
/// </summary>
internal sealed class Keys(ServerOptions options, IDataProtectionProvider protection)
{
    public const string ReadOnlyRefusal = "This key is read-only.";

    private const string CookieName = "skugrid";

    private static readonly TimeSpan SignedInFor = TimeSpan.FromHours(12);

    private readonly byte[]? apiKeyDigest = Digest(options.ApiKey);
    private readonly byte[]? readKeyDigest = Digest(options.ReadKey);
    private readonly ITimeLimitedDataProtector protector = protection
        .CreateProtector("sign-in")
        .ToTimeLimitedDataProtector();

    public bool Required => apiKeyDigest is not null;

    public static void SignOut(HttpContext context) => context.Response.Cookies.Delete(CookieName);

    public Access Of(string? key) => OfDigest(Digest(key));

    public Access OfBrowser(HttpRequest request)
    {
        string? sealedDigest = request.Cookies[CookieName];
        if (sealedDigest is null)
            return Access.None;

        try
        {
            byte[] digest = Convert.FromHexString(protector.Unprotect(sealedDigest));
            return OfDigest(digest);
        }
        catch (CryptographicException)
        {
            return Access.None;
        }
    }

    public void SignIn(HttpContext context, string key)
    {
        string digest = Convert.ToHexString(Digest(key) ?? []);
        string sealedDigest = protector.Protect(digest, SignedInFor);
        var cookie = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = BrowserUsesHttps(context.Request),
        };
        context.Response.Cookies.Append(CookieName, sealedDigest, cookie);
    }

    private static bool BrowserUsesHttps(HttpRequest request) =>
        request.IsHttps || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal);

    // Comparing digests keeps even the key's length out of the timing.
    private static byte[]? Digest(string? key) => key is null ? null : SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private Access OfDigest(byte[]? digest)
    {
        if (digest is null)
            return Access.None;
        if (CryptographicOperations.FixedTimeEquals(digest, apiKeyDigest))
            return Access.Write;
        if (CryptographicOperations.FixedTimeEquals(digest, readKeyDigest))
            return Access.Read;

        return Access.None;
    }
}
