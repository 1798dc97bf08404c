using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Windfall.Cluster.Tests.Rig;

internal static class Certificates
{
    /// <summary>Makes an authority and a certificate for 127.0.0.1 signed by it, and gives the flags that name their files.</summary>
    public static string[] Issue(Bench bench, string name)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=authority", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using X509Certificate2 authority = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        CertificateRequest member = new("CN=member", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        member.CertificateExtensions.Add(names.Build());
        using X509Certificate2 own = member.Create(authority, authority.NotBefore, authority.NotAfter, [1]);
        return ["--tls-cert", Save("cert", own.ExportCertificatePem()), "--tls-key", Save("key", key.ExportPkcs8PrivateKeyPem()), "--tls-ca", Save("ca", authority.ExportCertificatePem())];

        string Save(string kind, string pem)
        {
            string path = bench.PathOf($"{name}-{kind}.pem");
            File.WriteAllText(path, pem);
            return path;
        }
    }
}
