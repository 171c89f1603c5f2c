using System.Globalization;
using System.Net.Mime;
using System.Security.Cryptography;
using System.Text;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Grains;

/// <summary>
/// Tells the operator's address of events, each at least once, signed as the Standard Webhooks specification has it.
/// </summary>
internal sealed class Webhook : IDisposable
{
    public const string AddressVariable = "SKUGRID_WEBHOOK_URL";
    public const string SecretVariable = "SKUGRID_WEBHOOK_SECRET";

    private const string Base64Prefix = "whsec_";
    private const int ShortestSecret = 16;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    // The pause after a try doubles each time.
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private readonly HttpClient http;
    private readonly Uri address;
    private readonly byte[] secret;

    private Webhook(Uri address, byte[] secret)
    {
        this.address = address;
        this.secret = secret;
        http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback })
        {
            Timeout = Patience,
        };
    }

    /// <returns>Null if no address is set.</returns>
    public static Webhook? Read(Func<string, string?> variable)
    {
        if (variable(AddressVariable)?.Trim() is not { Length: > 0 } text)
            return null;
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out Uri? address)
            || address.Scheme is not ("http" or "https")
            || address.UserInfo.Length > 0
        )
        {
            throw new InputException(AddressVariable, "give an http or https URL, without a user or password.");
        }

        byte[] secret = SecretOf(variable(SecretVariable)?.Trim() ?? "");
        if (secret.Length < ShortestSecret)
        {
            throw new InputException(
                SecretVariable,
                $"a webhook needs a secret to sign with: at least {ShortestSecret} characters, or {Base64Prefix} and as many bytes in base64."
            );
        }

        return new(address, secret);
    }

    /// <summary>Sends the events whose try is due by a time, oldest first, and stops at the first that is not taken.</summary>
    /// <returns>Why that one was not; null if all were.</returns>
    public async Task<string?> SendDueAsync(Database database, DateTimeOffset dueBy, CancellationToken cancellation)
    {
        foreach (WebhookEvent news in await database.ReadAsync(session => session.DueEventsAsync(dueBy), cancellation))
        {
            DateTimeOffset now = database.Time.GetUtcNow();
            double seconds = Math.Min(LongestPause.TotalSeconds, FirstPause.TotalSeconds * Math.Pow(2, news.Tries));
            if (!await database.WriteBrieflyAsync(session => session.TryClaimAsync(news, now.AddSeconds(seconds))))
                continue;
            if (await TrySendAsync(news, now, cancellation) is { } fault)
                return $"The webhook at {address.GetLeftPart(UriPartial.Authority)} {fault}. It will be told again.";
            await database.WriteBrieflyAsync(session => session.DeleteEventAsync(news));
        }

        return null;
    }

    public void Dispose() => http.Dispose();

    private static byte[] SecretOf(string text)
    {
        if (!text.StartsWith(Base64Prefix, StringComparison.Ordinal))
            return Encoding.UTF8.GetBytes(text);
        byte[] bytes = new byte[text.Length];
        return Convert.TryFromBase64String(text[Base64Prefix.Length..], bytes, out int length) ? bytes[..length] : [];
    }

    private async Task<string?> TrySendAsync(WebhookEvent news, DateTimeOffset now, CancellationToken cancellation)
    {
        string timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        byte[] signature = HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes($"{news.Id}.{timestamp}.{news.Body}"));
        using var request = new HttpRequestMessage(HttpMethod.Post, address);
        request.Content = new StringContent(news.Body, Encoding.UTF8, MediaTypeNames.Application.Json);
        request.Headers.Add("webhook-id", news.Id);
        request.Headers.Add("webhook-timestamp", timestamp);
        request.Headers.Add("webhook-signature", "v1," + Convert.ToBase64String(signature));
        try
        {
            using HttpResponseMessage response = await http.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                cancellation
            );
            return response.IsSuccessStatusCode ? null : $"answered {(int)response.StatusCode}";
        }
        catch (HttpRequestException error)
        {
            return $"cannot be reached ({error.HttpRequestError})";
        }
        catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return "did not answer in time";
        }
    }
}
