using System.Security.Cryptography;

namespace Windfall.Grains.Clustering;

/// <summary>The files of three flags with one prefix, such as <c>--tls-cert</c>, <c>--tls-key</c> and <c>--tls-ca</c>.</summary>
internal sealed record TlsFiles(string Prefix, string? Certificate, string? Key, string? Authority)
{
    public string Flags => $"--{Prefix}-cert, --{Prefix}-key, --{Prefix}-ca";

    public bool IsEmpty => (Certificate ?? Key ?? Authority) is null;

    /// <summary>Each flag that was not given falls back on its environment variable.</summary>
    public static TlsFiles From(string prefix, string? certificate = null, string? key = null, string? authority = null)
    {
        return new(prefix, certificate ?? Variable("CERT"), key ?? Variable("KEY"), authority ?? Variable("CA"));

        string? Variable(string name) => ClusterAccess.Variable($"WINDFALL_{prefix.ToUpperInvariant()}_{name}");
    }

    /// <exception cref="StudyException">A file cannot be used.</exception>
    public T Read<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StudyException(Flags, $"these must be PEM files of a certificate, its key and the authority: {exception.Message}");
        }
    }
}
