using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Logging;

namespace SkuGrid.Web;

/// <summary>Logs wrong keys, and throttles the addresses that keep sending them.</summary>
internal sealed partial class WrongKeys(ILogger<WrongKeys> logger) : IDisposable
{
    // Within one window. The same wrong key again and again is a program that was set up wrongly, and no guessing.
    private const int MostDifferentKeys = 10;
    private const int MostTries = 60;

    private const int MostAddresses = 100_000;
    private const int BytesOfIPv6Network = 8;

    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly MemoryCache bySender = new(new MemoryCacheOptions { SizeLimit = MostAddresses });

    /// <summary>One machine may have a whole network of IPv6 addresses.</summary>
    public static string SenderOf(IPAddress? address) =>
        address switch
        {
            null => "",
            { IsIPv4MappedToIPv6: true } => address.MapToIPv4().ToString(),
            { AddressFamily: AddressFamily.InterNetworkV6 } => Convert.ToHexString(
                address.GetAddressBytes()[..BytesOfIPv6Network]
            ),
            _ => address.ToString(),
        };

    public bool IsGuessing(IPAddress? sender)
    {
        lock (gate)
            return bySender.Get<Tries>(SenderOf(sender))?.Digests.Count >= MostDifferentKeys;
    }

    /// <exception cref="RefusalException">It is one too many.</exception>
    public void Note(IPAddress? sender, string digest)
    {
        lock (gate)
        {
            Tries tries = bySender.Get<Tries>(SenderOf(sender)) ?? Begin(SenderOf(sender));
            if (tries.AreTooMany)
            {
                throw new RefusalException(
                    StatusCodes.Status429TooManyRequests,
                    "Too many wrong keys have come from this address. Wait a minute."
                );
            }

            tries.Count++;
            if (tries.Digests.Add(digest))
                LogWrongKey(sender);

            if (tries.AreTooMany)
                LogThrottled(sender);
        }
    }

    public void Dispose() => bySender.Dispose();

    private Tries Begin(string sender) =>
        bySender.Set(
            sender,
            new Tries(),
            new MemoryCacheEntryOptions { AbsoluteExpirationRelativeToNow = Window, Size = 1 }
        );

    [LoggerMessage(LogLevel.Warning, "A wrong key came from {Address}.")]
    private partial void LogWrongKey(IPAddress? address);

    [LoggerMessage(LogLevel.Warning, "{Address} has sent too many wrong keys, and is throttled for up to a minute.")]
    private partial void LogThrottled(IPAddress? address);

    private sealed class Tries
    {
        public HashSet<string> Digests { get; } = [];

        public int Count { get; set; }

        public bool AreTooMany => Digests.Count >= MostDifferentKeys || Count >= MostTries;
    }
}
