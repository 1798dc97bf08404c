namespace Windfall.Grains.Clustering;

/// <summary>What a silo or a client needs to join a cluster.</summary>
internal sealed record ClusterAccess(RedisAddress Redis, ClusterCertificates? Certificates)
{
    public const string ClusterVariable = "WINDFALL_CLUSTER";
    public const string PasswordVariable = "WINDFALL_REDIS_PASSWORD";

    /// <summary>From the flags that both programs share, each of which falls back on its environment variable.</summary>
    /// <returns>Null if no cluster is named.</returns>
    /// <exception cref="StudyException">A value cannot be used.</exception>
    public static ClusterAccess? FromFlags(string? cluster, TlsFiles silos, TlsFiles redis) =>
        (cluster ?? Variable(ClusterVariable)) is { } address ? new(ReadAddress(address).With(redis), ReadCertificates(silos)) : null;

    /// <summary>An empty variable counts as unset.</summary>
    public static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static RedisAddress ReadAddress(string address)
    {
        try
        {
            return RedisAddress.Parse(address, Variable(PasswordVariable));
        }
        catch (FormatException exception)
        {
            throw new StudyException("--cluster", exception.Message);
        }
    }

    private static ClusterCertificates? ReadCertificates(TlsFiles files) => files switch
    {
        { IsEmpty: true } => null,
        { Certificate: { } certificate, Key: { } key, Authority: { } authority } => files.Read(() => ClusterCertificates.FromPemFiles(certificate, key, authority)),
        _ => throw new StudyException(files.Flags, "mutual TLS needs all three"),
    };
}
