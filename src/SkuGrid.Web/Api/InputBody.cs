using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using SkuGrid.Files;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Web;

/// <summary>Reads a request's body: one table as JSON or CSV, or a form of files.</summary>
internal static class InputBody
{
    private static readonly JsonDocumentOptions StrictJson = new() { AllowDuplicateProperties = false };

    public static Task<Input> ReadTableAsync<TRow>(HttpRequest request, string table, ReadOptions options) =>
        request.HasJsonContentType()
            ? ReadJsonAsync<TRow>(request, table, options)
            : ReadCsvAsync(request, table, options);

    private static Input ReadJson<TRow>(string table, JsonElement rows, ReadOptions options)
    {
        IEnumerable<string> properties = typeof(TRow).GetProperties().Select(property => property.Name);
        var source = new JsonSource(table, rows, properties);
        return InputReader.Read(source, options with { DecimalMark = DecimalMark.Point });
    }

    /// <summary>Reads one row that is given as its cells, by their columns.</summary>
    public static Input ReadRow<TRow>(string table, IReadOnlyDictionary<string, string> cells, DateOnly today) =>
        ReadJson<TRow>(table, JsonSerializer.SerializeToElement(cells), new ReadOptions { Today = today });

    /// <summary>The files of a multipart form.</summary>
    public static async Task<InputFile[]> ReadFilesAsync(HttpRequest request)
    {
        IFormCollection form = await ReadFormAsync(request);
        return [.. form.Files.Select(file => new InputFile(file.FileName, file.OpenReadStream))];
    }

    private static async Task<Input> ReadJsonAsync<TRow>(HttpRequest request, string table, ReadOptions options)
    {
        HttpContext context = request.HttpContext;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = ApiLimits.JsonBytes;
        try
        {
            using JsonDocument json = await JsonDocument.ParseAsync(request.Body, StrictJson, context.RequestAborted);
            return ReadJson<TRow>(table, json.RootElement, options);
        }
        catch (InvalidOperationException error) when (ComesFromJsonLibrary(error))
        {
            throw new InputException("body", "JSON must be valid UTF-8.");
        }
    }

    private static bool ComesFromJsonLibrary(Exception error) =>
        error.Source is not null && error.Source.StartsWith("System.Text.Json", StringComparison.Ordinal);

    private static async Task<Input> ReadCsvAsync(HttpRequest request, string table, ReadOptions options)
    {
        // The reader may go over a table twice, so the body is kept, on disk when it is large.
        request.EnableBuffering();
        await request.Body.DrainAsync(request.HttpContext.RequestAborted);

        var body = new FormFile(request.Body, 0, request.Body.Length, name: table, fileName: table + ".csv");
        var file = new InputFile(body.FileName, body.OpenReadStream);
        return InputReader.Read(new CsvSource(file), options);
    }

    private static async Task<IFormCollection> ReadFormAsync(HttpRequest request)
    {
        if (!request.HasFormContentType)
        {
            throw new RefusalException(
                StatusCodes.Status415UnsupportedMediaType,
                "Send the files as multipart/form-data."
            );
        }

        try
        {
            return await request.ReadFormAsync(request.HttpContext.RequestAborted);
        }
        catch (IOException error) when (error.Message.StartsWith("Unexpected end of Stream", StringComparison.Ordinal))
        {
            throw new InputException("body", "the form ends before its closing boundary.");
        }
    }
}
