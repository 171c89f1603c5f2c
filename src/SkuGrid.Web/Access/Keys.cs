using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using SkuGrid.Files;
using SkuGrid.Storage;

namespace SkuGrid.Web;

/// <summary>Tells whose a key is: one of the node's own two, or a named one from the store.</summary>
internal sealed class Keys(ServerOptions options, Database database, WrongKeys wrongKeys)
{
    /// <summary>A random key of this length cannot be guessed, however often it is tried.</summary>
    public const int SafeLength = 20;

    private const string Prefix = "skugrid_";
    private const int RandomDigits = 48;

    private readonly (string? Digest, Caller Caller)[] own =
    [
        (options.ApiKey is { } full ? Digest(full) : null, new("key:SKUGRID_API_KEY", Role.Admin)),
        (options.ReadKey is { } read ? Digest(read) : null, new("key:SKUGRID_READ_KEY", Role.Viewer)),
    ];

    // The digests of the named keys that this node has accepted.
    private readonly ConcurrentDictionary<string, bool> accepted = [];

    public static string NewKey() => Prefix + RandomNumberGenerator.GetHexString(RandomDigits, lowercase: true);

    // Comparing digests keeps the key, and even its length, out of the timing.
    public static string Digest(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    /// <returns>Null if the key is wrong.</returns>
    /// <exception cref="RefusalException">Too many wrong keys have come from the sender.</exception>
    public async Task<Caller?> OfAsync(string key, IPAddress? sender)
    {
        // A guesser must not learn that a short key was right. A long one gets in, whoever shares its address.
        bool isGuessing = wrongKeys.IsGuessing(sender);
        bool isTried = !isGuessing || key.Length >= SafeLength;

        // Nor may a guesser keep the store busy.
        string digest = Digest(key);
        bool asksStore =
            key.StartsWith(Prefix, StringComparison.Ordinal) && (!isGuessing || accepted.ContainsKey(digest));

        Caller? caller = isTried ? Own(digest) : null;
        if (caller is null && asksStore)
            caller = await NamedAsync(digest);

        if (caller is null)
            wrongKeys.Note(sender, digest);

        return caller;
    }

    /// <summary>Whether a key that was once accepted has been neither changed nor revoked.</summary>
    public async Task<bool> StillHoldsAsync(string digest) => (Own(digest) ?? await NamedAsync(digest)) is not null;

    private Caller? Own(string digest) =>
        own.Where(key => key.Digest == digest).Select(key => key.Caller with { KeyDigest = digest }).FirstOrDefault();

    private async Task<Caller?> NamedAsync(string digest)
    {
        if (await database.ReadAsync(session => session.KeyWithDigestAsync(digest)) is not { } key)
            return null;

        accepted[digest] = true;
        return new("key:" + key.Name, Choices<Role>.ByName[key.Role]) { KeyDigest = digest };
    }
}
