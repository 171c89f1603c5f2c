using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;
using SkuGrid.Contracts;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Explaining;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Time;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

/// <summary>
/// The daily job against a cluster. The files go as they are, so the server reads them exactly as <c>plan</c> would.
/// </summary>
internal static class RemotePlan
{
    public static async Task<PlanResult> RunAsync(
        ApiClient api,
        FolderRequest folder,
        PlanOptions options,
        Action<RunStatus> progress,
        CancellationToken cancellation
    )
    {
        ReadOptions read = folder.ReadOptions();
        InputFile[] found = SourceFinder.FilesIn(folder.Path);
        InputFile[] tables = [.. found.Where(SourceFinder.MayHoldTables)];
        if (tables.Length == 0)
            throw InputReader.NoTables();

        string path = QueryHelpers.AddQueryString("input", Query(read, options));
        PlanTicket ticket = await api.SendAsync<PlanTicket>(HttpMethod.Post, path, () => FormOf(tables), cancellation);
        await api.TickAsync(ticket.Date, ticket.Attempt, progress, cancellation);

        Order[] orders = await api.OrdersAsync(ticket.Date, cancellation);
        string date = PeriodCalendar.Iso(ticket.Date);
        Failure[] failures = await api.GetAsync<Failure[]>($"runs/{date}/failures", cancellation);
        IEnumerable<string> nearMisses = found.Select(SourceFinder.NearMiss).OfType<string>();
        return new(ticket.Date, ticket.Period, orders, failures, Warnings: [.. nearMisses, .. ticket.Warnings]);
    }

    /// <summary>The options as query parameters. Those whose value is null are not sent.</summary>
    private static List<KeyValuePair<string, string?>> Query(ReadOptions read, PlanOptions options)
    {
        List<KeyValuePair<string, string?>> query =
        [
            new("date", options.Date is { } date ? PeriodCalendar.Iso(date) : null),
            new("period", Name(options.Period)),
            new("replan", options.Replan ? "true" : null),
            new("dateOrder", Name(read.DateOrder)),
            new("decimal", Name(read.DecimalMark)),
            new("encoding", read.Encoding?.WebName),
            new("leadTime", Number(read.Defaults.LeadTime)),
            new("holdingCost", Number(read.Defaults.HoldingCost)),
            new("lostSaleCost", Number(read.Defaults.LostSaleCost)),
            new("fillRate", Number(read.Defaults.FillRate)),
        ];
        foreach (ColumnMapping mapping in read.Columns)
            query.Add(new("column", $"{mapping.Column}={mapping.Header}"));
        return query;
    }

    private static MultipartFormDataContent FormOf(InputFile[] files)
    {
        var form = new MultipartFormDataContent();
        foreach (InputFile file in files)
            form.Add(new StreamContent(file.Open()), "files", file.Name);
        return form;
    }

    private static string? Number(double? value) => value?.ToString(CultureInfo.InvariantCulture);

    private static string? Name<T>(T? value)
        where T : struct, Enum => value is { } given ? Choices<T>.Name(given) : null;
}
