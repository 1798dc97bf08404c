using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Windfall.Grains.Clustering;

/// <summary>Reads certificates for TLS. A file that does not hold what it should gives a <see cref="CryptographicException"/>.</summary>
internal static class PemFiles
{
    public static X509Certificate2Collection ReadAuthority(string file)
    {
        X509Certificate2Collection trusted = [];
        trusted.ImportFromPemFile(file);
        return trusted.Count > 0 ? trusted : throw new CryptographicException($"{file} holds no certificate.");
    }

    public static X509Certificate2 ReadOwn(string certificate, string key)
    {
        // Windows cannot use a key that was read from PEM for TLS until it has passed through PKCS #12.
        using var fromPem = X509Certificate2.CreateFromPemFile(certificate, key);
        return X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), null);
    }

    /// <summary>Trusts the authority alone, not those of the system.</summary>
    public static X509ChainPolicy TrustOnly(X509Certificate2Collection authority)
    {
        X509ChainPolicy policy = new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        policy.CustomTrustStore.AddRange(authority);
        return policy;
    }
}
