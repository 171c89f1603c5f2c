using System.Collections.Concurrent;
using System.IO.Compression;
using Microsoft.AspNetCore.StaticFiles;

namespace SkuGrid.Web.Dashboard;

/// <summary>The scripts, styles, fonts and images that live inside the assembly.</summary>
internal static class EmbeddedAssets
{
    private const string CacheForAYear = "public, max-age=31536000, immutable";

    private static readonly ConcurrentDictionary<string, byte[]> GzippedByName = [];

    /// <summary>Changes with every build, so that a browser may keep the assets for good.</summary>
    private static readonly string Build = typeof(App).Module.ModuleVersionId.ToString("N")[..8];

    public static string Address(string name) => $"/assets/{name}?{Build}";

    public static IResult Serve(string name, HttpContext context)
    {
        Stream? asset = typeof(App).Assembly.GetManifestResourceStream("assets/" + name);
        if (asset is null || !new FileExtensionContentTypeProvider().TryGetContentType(name, out string? contentType))
            return Results.NotFound();

        IHeaderDictionary headers = context.Response.Headers;
        headers.CacheControl = CacheForAYear;
        headers.Vary = "Accept-Encoding";

        bool isText = contentType.StartsWith("text/", StringComparison.Ordinal);
        bool acceptsGzip = context.Request.Headers.AcceptEncoding.ToString().Contains("gzip", StringComparison.Ordinal);
        if (!isText || !acceptsGzip)
            return Results.Stream(asset, contentType);

        headers.ContentEncoding = "gzip";
        byte[] gzipped = GzippedByName.GetOrAdd(name, _ => Gzip(asset));
        return Results.Bytes(gzipped, contentType);
    }

    private static byte[] Gzip(Stream asset)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            asset.CopyTo(gzip);
        return packed.ToArray();
    }
}
