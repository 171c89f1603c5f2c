using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.Repositories;
using SkuGrid.Storage;

namespace SkuGrid.Web;

internal enum Access
{
    None,
    Read,
    Write,
}

/// <summary>What a key allows. A browser holds a sealed digest of the key that it signed in with, so a new key signs everyone out.</summary>
internal sealed class Keys(ServerOptions options, IDataProtectionProvider protection)
{
    private const string Cookie = "skugrid";

    private static readonly TimeSpan SignedInFor = TimeSpan.FromHours(12);

    private readonly byte[]? full = Digest(options.ApiKey), readOnly = Digest(options.ReadKey);
    private readonly ITimeLimitedDataProtector protector = protection.CreateProtector("sign-in").ToTimeLimitedDataProtector();

    public bool Required => full is not null;

    public static void SignOut(HttpContext context) => context.Response.Cookies.Delete(Cookie);

    public Access Of(string? key) => Of(Digest(key));

    public Access OfBrowser(HttpRequest request)
    {
        try
        {
            return request.Cookies[Cookie] is { } sealedDigest ? Of(Convert.FromHexString(protector.Unprotect(sealedDigest))) : Access.None;
        }
        catch (CryptographicException)
        {
            return Access.None;
        }
    }

    public void SignIn(HttpContext context, string key) => context.Response.Cookies.Append(
        Cookie,
        protector.Protect(Convert.ToHexString(Digest(key) ?? []), SignedInFor),
        new() { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = context.Request.IsHttps || context.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal) });

    // Comparing digests keeps even the key's length out of the timing.
    private static byte[]? Digest(string? key) => key is null ? null : SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private Access Of(byte[]? digest) => digest is null ? Access.None
        : CryptographicOperations.FixedTimeEquals(digest, full) ? Access.Write
        : CryptographicOperations.FixedTimeEquals(digest, readOnly) ? Access.Read
        : Access.None;
}

/// <summary>Keeps ASP.NET's protection keys in the store, where every node finds them.</summary>
internal sealed class StoredProtectionKeys(Database database) : IXmlRepository
{
    public IReadOnlyCollection<XElement> GetAllElements() =>
        Task.Run(() => database.ReadAsync(session => session.QueryAsync("SELECT xml FROM protection_keys", row => XElement.Parse(row.GetString(0))))).GetAwaiter().GetResult();

    public void StoreElement(XElement element, string friendlyName) => Task.Run(() => database.WriteAsync(session => session.ExecuteAsync(
        "INSERT INTO protection_keys (day, xml) VALUES ($1, $2) ON CONFLICT (day) DO NOTHING", DateOnly.FromDateTime(database.Now.UtcDateTime).DayNumber, element.ToString()))).GetAwaiter().GetResult();
}
