using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>
/// Signs browsers in and out. A browser holds its caller in a sealed cookie, which any node can open. The store holds
/// only the sign-outs.
/// </summary>
internal sealed class Sessions(
    ServerOptions options,
    Keys keys,
    Database database,
    IDataProtectionProvider protection,
    TimeProvider time
)
{
    private const string CookieName = "skugrid";

    private static readonly TimeSpan SignedInFor = TimeSpan.FromHours(12);

    private readonly IDataProtector protector = protection.CreateProtector("session");

    /// <summary>Whether what once let a caller in still does. An open page asks before all that it reads or changes.</summary>
    public async Task<bool> StillHoldsAsync(Caller caller)
    {
        if (!options.NeedsSignIn)
            return true;

        bool isKnown = caller.KeyDigest is { } digest
            ? await keys.StillHoldsAsync(digest)
            : options.Provider is not null;
        if (!isKnown || caller.Session is not { } browser)
            return isKnown;

        return time.GetUtcNow() < browser.Expires
            && !await database.ReadAsync(session => session.HasSignedOutAsync(browser.Id));
    }

    public async Task<Caller?> OfBrowserAsync(HttpRequest request) =>
        InCookie(request) is { } caller && await StillHoldsAsync(caller) ? caller : null;

    public async Task SignInAsync(HttpContext context, Caller caller)
    {
        // Pages that are still open under the sign-in before could not be signed out otherwise.
        await EndSessionAsync(context.Request);

        var browser = new BrowserSession(Guid.NewGuid().ToString("N"), time.GetUtcNow() + SignedInFor);
        string sealedCaller = protector.Protect(JsonSerializer.Serialize(caller with { Session = browser }));
        var cookie = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = BrowserUsesHttps(context.Request),
        };
        context.Response.Cookies.Append(CookieName, sealedCaller, cookie);
    }

    public async Task SignOutAsync(HttpContext context)
    {
        await EndSessionAsync(context.Request);
        context.Response.Cookies.Delete(CookieName);
    }

    private static bool BrowserUsesHttps(HttpRequest request) =>
        request.IsHttps || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal);

    private async Task EndSessionAsync(HttpRequest request)
    {
        if (InCookie(request)?.Session is { } browser)
        {
            await database.WriteBrieflyAsync(session =>
                session.SignOutAsync(browser.Id, browser.Expires, time.GetUtcNow())
            );
        }
    }

    private Caller? InCookie(HttpRequest request)
    {
        if (request.Cookies[CookieName] is not { } sealedCaller)
            return null;

        try
        {
            return JsonSerializer.Deserialize<Caller>(protector.Unprotect(sealedCaller));
        }
        catch (CryptographicException)
        {
            return null;
        }
    }
}
