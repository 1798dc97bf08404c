using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Windfall.Grains.Clustering;

namespace Windfall.Grains;

/// <summary>One member's side of mutual TLS. Whoever holds a certificate signed by the authority belongs to the cluster.</summary>
/// <param name="own">This member's certificate, with its private key.</param>
/// <param name="authority">The certificates of the cluster's own authority. Those of the system are not trusted.</param>
public sealed class ClusterCertificates(X509Certificate2 own, X509Certificate2Collection authority)
{
    internal X509Certificate2 Own => own;

    /// <exception cref="CryptographicException">A file does not hold what it should, or the key is not the certificate's.</exception>
    public static ClusterCertificates FromPemFiles(string certificate, string key, string authority) =>
        new(PemFiles.ReadOwn(certificate, key), PemFiles.ReadAuthority(authority));

    /// <summary>Silos are found by address and come and go, so the signature is checked and the host name is not.</summary>
    internal bool Trusts(X509Certificate2 certificate)
    {
        using X509Chain chain = new() { ChainPolicy = PemFiles.TrustOnly(authority) };
        return chain.Build(certificate);
    }
}
