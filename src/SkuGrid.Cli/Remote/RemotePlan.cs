using Microsoft.AspNetCore.WebUtilities;
using SkuGrid.Contracts;
using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning;
using SkuGrid.Storage;

namespace SkuGrid.Cli;

/// <summary>The daily job against a cluster. The files go as they are, so the server reads them exactly as <c>plan</c> would.</summary>
internal static class RemotePlan
{
    public static async Task<PlanResult> RunAsync(ApiClient api, string folder, ReadOptions read, PlanOptions options, Action<RunStatus> progress, CancellationToken cancellation)
    {
        InputFile[] found = InputReader.FilesIn(folder), files = [.. found.Where(InputReader.MayHoldTables)];
        if (files.Length == 0)
            throw InputReader.NoTables();
        string path = QueryHelpers.AddQueryString("input", new Dictionary<string, string?>
        {
            ["date"] = options.Date is { } asked ? PeriodCalendar.Iso(asked) : null,
            ["period"] = Name(options.Period),
            ["replan"] = options.Replan ? "true" : null,
            ["dateOrder"] = Name(read.DateOrder),
            ["decimal"] = Name(read.DecimalMark),
            ["encoding"] = read.Encoding?.WebName,
            ["leadTime"] = Number(read.Defaults.LeadTime),
            ["holdingCost"] = Number(read.Defaults.HoldingCost),
            ["lostSaleCost"] = Number(read.Defaults.LostSaleCost),
            ["fillRate"] = Number(read.Defaults.FillRate),
        }.Concat(read.Columns.Select(pair => KeyValuePair.Create<string, string?>("column", $"{pair.Column}={pair.Header}"))));
        PlanTicket ticket = await api.SendAsync<PlanTicket>(HttpMethod.Post, path, Form, cancellation);
        await api.TickAsync(ticket.Date, ticket.Attempt, progress, cancellation);

        string date = PeriodCalendar.Iso(ticket.Date);
        return new(
            ticket.Date,
            ticket.Period,
            await api.GetAsync<Order[]>($"orders?date={date}", cancellation),
            await api.GetAsync<Failure[]>($"runs/{date}/failures", cancellation),
            [.. found.SelectMany(InputReader.NearMiss), .. ticket.Warnings]);

        HttpContent Form()
        {
            var form = new MultipartFormDataContent();
            foreach (InputFile file in files)
                form.Add(new StreamContent(file.Open()), "files", file.Name);
            return form;
        }
    }

    private static string? Number(double? value) => value?.ToString(System.Globalization.CultureInfo.InvariantCulture);

    private static string? Name<T>(T? value)
        where T : struct, Enum => value is { } given ? Choices<T>.Name(given) : null;
}
