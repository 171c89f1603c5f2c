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
        RemotePurchases purchases,
        FolderRequest folder,
        PlanOptions options,
        Action<RunStatus> progress,
        CancellationToken cancellation
    )
    {
        InputFile[] found = SourceFinder.FilesIn(folder.Paths);
        if (!found.Any(file => file.IsTabular))
            throw InputReader.NoTables();

        string path = QueryHelpers.AddQueryString("input", Query(folder.Options, options));
        PlanTicket ticket = await api.SendAsync<PlanTicket>(HttpMethod.Post, path, () => FormOf(found), cancellation);
        await api.TickAsync(new(ticket.Date, ticket.Attempt, options.Budget), progress, cancellation);

        Order[] orders = await api.OrdersAsync(ticket.Date, cancellation);
        string date = PeriodCalendar.Iso(ticket.Date);
        Failure[] failures = await api.GetAsync<Failure[]>($"runs/{date}/failures", cancellation);
        string[] warnings = await api.GetAsync<string[]>($"runs/{date}/warnings", cancellation);
        return new(ticket.Date, ticket.Period, orders, failures, [.. ticket.Warnings, .. warnings])
        {
            PurchaseOrders = await purchases.ListAsync(new(ticket.Date), cancellation),
            Notes = [.. ticket.Notes, .. InputReader.NoteOnFolders(folder.Paths)],
        };
    }

    /// <summary>The options as query parameters. Those whose value is null are not sent.</summary>
    private static List<KeyValuePair<string, string?>> Query(ReadOptions read, PlanOptions options)
    {
        List<KeyValuePair<string, string?>> query =
        [
            new("date", options.Date is { } date ? PeriodCalendar.Iso(date) : null),
            new("period", Choices.NameOrNull(options.Period)),
            new("replan", options.Replan ? "true" : null),
            new("budget", Number(options.Budget)),
            new("dateOrder", Choices.NameOrNull(read.DateOrder)),
            new("decimal", Choices.NameOrNull(read.DecimalMark)),
            new("encoding", read.Encoding?.WebName),
            new("leadTime", read.Defaults.LeadTime?.ToString()),
            new("holdingRate", Number(read.Defaults.HoldingRate)),
            new("holdingCost", Number(read.Defaults.HoldingCost)),
            new("lostSaleCost", Number(read.Defaults.LostSaleCost)),
            new("fillRate", Number(read.Defaults.FillRate)),
            new("negatives", Choices.NameOrNull(read.Negatives)),
            new("uncounted", Choices.NameOrNull(read.Uncounted)),
            new("overlap", Choices.NameOrNull(read.Overlap)),
            new("country", read.Country?.ToString()),
            new("forget", read.Forgets ? "true" : null),
        ];
        foreach (ColumnMapping mapping in read.Columns)
            query.Add(new("column", mapping.ToString()));
        foreach (RowFilter filter in read.Filters)
            query.Add(new("where", filter.ToString()));
        foreach (TableChoice choice in read.Tables)
            query.Add(new("table", choice.ToString()));
        return query;
    }

    private static MultipartFormDataContent FormOf(InputFile[] files)
    {
        var form = new MultipartFormDataContent();

        // Of a file that holds no table, the name is enough for the server to say so.
        foreach (InputFile file in files)
            form.Add(new StreamContent(file.IsTabular ? file.Open() : Stream.Null), "files", file.Name);
        return form;
    }

    private static string? Number(double? value) => value?.ToString(CultureInfo.InvariantCulture);
}
