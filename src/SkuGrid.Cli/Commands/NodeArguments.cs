using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SkuGrid.Planning.Refusals;
using SkuGrid.Planning.Time;

namespace SkuGrid.Cli;

/// <summary>Turns the text of <c>serve</c>'s options into a node's settings, or refuses it.</summary>
internal static class NodeArguments
{
    public static TickSchedule? Schedule(string? at, string? zone)
    {
        if (at is null && zone is null)
            return null;
        if (!TimeOnly.TryParseExact(at, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time))
            throw new InputException("--tick-at", "give a time such as 05:30.");
        if (zone is null || !TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _))
        {
            throw new InputException(
                "--time-zone",
                "give a zone that this machine knows, such as Europe/Amsterdam or UTC."
            );
        }

        return new(time, zone);
    }

    public static IPAddress Address(string? text)
    {
        if (text is null)
            return IPAddress.Loopback;
        if (text == "host")
            return AddressOfHostName();
        if (!IPAddress.TryParse(text, out IPAddress? address) || IsWildcard(address))
            throw new InputException("--advertise", "give one IP address of this machine, or 'host'.");
        return address;
    }

    public static IPNetwork[] Networks(string? list) =>
        [.. (list ?? "").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(Network)];

    public static X509Certificate2? Certificate(string? path)
    {
        if (path is null)
            return null;

        string? password = Environment.GetEnvironmentVariable("SKUGRID_CERTIFICATE_PASSWORD");
        try
        {
            return X509CertificateLoader.LoadPkcs12FromFile(path, password);
        }
        catch (Exception error) when (error is CryptographicException or IOException)
        {
            throw new InputException("--silo-certificate", $"it cannot be read. {error.GetBaseException().Message}");
        }
    }

    private static IPNetwork Network(string text)
    {
        const int BitsInByte = 8;
        if (IPAddress.TryParse(text, out IPAddress? one))
            return new(one, BitsInByte * one.GetAddressBytes().Length);

        return IPNetwork.TryParse(text, out IPNetwork network)
            ? network
            : throw new InputException(
                "--trusted-proxies",
                $"'{text}' is no address, and no network such as 10.0.0.0/8."
            );
    }

    private static bool IsWildcard(IPAddress address) =>
        address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static IPAddress AddressOfHostName()
    {
        IPAddress[] addresses = Dns.GetHostAddresses(Dns.GetHostName(), AddressFamily.InterNetwork);
        return addresses.FirstOrDefault(address => !IPAddress.IsLoopback(address))
            ?? throw new InputException("--advertise", "the host's name has no address that other machines can reach.");
    }
}
