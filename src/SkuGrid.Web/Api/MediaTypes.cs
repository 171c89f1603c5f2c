namespace SkuGrid.Web;

/// <summary>Those of the files that the API hands out.</summary>
internal static class MediaTypes
{
    public const string Csv = "text/csv; charset=utf-8";
    public const string Pdf = "application/pdf";
    public const string Workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
}
