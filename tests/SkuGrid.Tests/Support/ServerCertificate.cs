using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SkuGrid.Tests;

/// <summary>A self-signed certificate for one name, with its key, as PEM.</summary>
public sealed record ServerCertificate(string Pem, string KeyPem)
{
    public static ServerCertificate For(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(name);
        request.CertificateExtensions.Add(names.Build());

        using X509Certificate2 certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        return new(certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    public X509Certificate2 Load() => X509Certificate2.CreateFromPem(Pem, KeyPem);

    public void Write(string file, string keyFile)
    {
        File.WriteAllText(file, Pem);
        File.WriteAllText(keyFile, KeyPem);
    }
}
