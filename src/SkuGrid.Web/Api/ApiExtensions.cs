using Microsoft.OpenApi;

namespace SkuGrid.Web;

/// <summary>
/// The HTTP API as a whole: its routes, its OpenAPI document and the page that shows it. The XML comments of request
/// and response types and of handlers become part of that document, line breaks included.
/// </summary>
internal static class ApiExtensions
{
    private const string KeyScheme = "key";

    public static void AddApiDocument(this IServiceCollection services) =>
        services.AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) => DescribeAsync(document)));

    public static void UseApiDocsPage(this WebApplication app) =>
        app.UseSwaggerUI(page =>
        {
            page.RoutePrefix = "api/docs";
            page.DocumentTitle = "SkuGrid API";
            page.SwaggerEndpoint("/openapi/v1.json", "v1");
        });

    public static void MapApi(this WebApplication app)
    {
        RouteGroupBuilder api = app.MapGroup("/api/v1").ProducesValidationProblem();
        InputEndpoints.Map(api.MapGroup("").WithTags("Input"));
        RunEndpoints.Map(api.MapGroup("").WithTags("Runs and orders"));
        PurchaseEndpoints.Map(api.MapGroup("").WithTags("Purchase orders"));
        SupplierEndpoints.Map(api.MapGroup("").WithTags("Suppliers"));
        SkuEndpoints.Map(api.MapGroup("").WithTags("SKUs"));
        BulkEndpoints.Map(api.MapGroup("").WithTags("Settings in bulk"));
        ReportEndpoints.Map(api.MapGroup("").WithTags("Stock and results"));
        StudyEndpoints.Map(api.MapGroup("").WithTags("Stock and results"));
        ShopEndpoints.Map(api.MapGroup("").WithTags("The shop"));
        SaleEndpoints.Map(api.MapGroup("").WithTags("Continuous review"));
        WhatIfEndpoints.Map(api.MapGroup("").WithTags("What-if"));
        AuditEndpoints.Map(api.MapGroup("").WithTags("Who did what"));
        KeyEndpoints.Map(api.MapGroup("").WithTags("Keys"));
    }

    private static Task DescribeAsync(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "SkuGrid",
            Version = "v1",
            Description = "Every write is safe to send again.",
        };
        document.Servers = [];

        var bearer = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" };
        document.AddComponent(KeyScheme, bearer);
        var key = new OpenApiSecuritySchemeReference(KeyScheme, document);
        document.Security = [new OpenApiSecurityRequirement { [key] = [] }];
        return Task.CompletedTask;
    }
}
