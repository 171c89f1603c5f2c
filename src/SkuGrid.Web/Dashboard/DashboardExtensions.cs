using System.Collections.Concurrent;
using System.IO.Compression;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.StaticFiles;
using Radzen;
using SkuGrid.Storage;
using SkuGrid.Web.Dashboard;

namespace SkuGrid.Web;

internal static class DashboardExtensions
{
    private static readonly ConcurrentDictionary<string, byte[]> Packed = [];

    /// <summary>Changes with every build, so that a browser may keep the assets for good.</summary>
    public static string Build { get; } = typeof(App).Module.ModuleVersionId.ToString("N")[..8];

    public static void AddPlannersDashboard(this IServiceCollection services, Database database)
    {
        services.AddDataProtection().SetApplicationName("skugrid");
        services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new StoredProtectionKeys(database));
        services.AddSingleton<Keys>().AddSingleton<Outlooks>().AddScoped<Desk>().AddRadzenComponents().AddRazorComponents().AddInteractiveServerComponents();
    }

    public static void MapPlannersDashboard(this WebApplication app)
    {
        // A page reconnects at once, and a connection made while the node stops would hold it up.
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/_blazor"), pages => pages.Use(async (context, next) =>
        {
            await using (app.Lifetime.ApplicationStopping.Register(context.Abort))
                await next(context);
        }));
        app.MapGet("/assets/{name}", Asset).ExcludeFromDescription();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode(circuits => circuits.DisableWebSocketCompression = true);
        SignIn.Map(app);
    }

    private static IResult Asset(string name, HttpContext context)
    {
        if (typeof(App).Assembly.GetManifestResourceStream("assets/" + name) is not { } stream || !new FileExtensionContentTypeProvider().TryGetContentType(name, out string? type))
            return Results.NotFound();
        (context.Response.Headers.CacheControl, context.Response.Headers.Vary) = ("public, max-age=31536000, immutable", "Accept-Encoding");
        if (!type.StartsWith("text/", StringComparison.Ordinal) || !context.Request.Headers.AcceptEncoding.ToString().Contains("gzip", StringComparison.Ordinal))
            return Results.Stream(stream, type);
        context.Response.Headers.ContentEncoding = "gzip";
        return Results.Bytes(Packed.GetOrAdd(name, _ => Pack(stream)), type);
    }

    private static byte[] Pack(Stream stream)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            stream.CopyTo(gzip);
        return packed.ToArray();
    }
}
