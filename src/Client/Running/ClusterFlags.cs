using System.CommandLine;
using Windfall.Grains.Clustering;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Client.Running;

/// <summary>The options that say which cluster to use.</summary>
internal sealed class ClusterFlags
{
    private readonly Option<string> _cluster = new("--cluster")
    {
        HelpName = "REDIS_CONNECTION",
        Description = $"The cluster's Redis, such as localhost:6379 (or {ClusterAccess.ClusterVariable}). Its password is best given in {ClusterAccess.PasswordVariable}.",
    };

    private readonly Option<string> _certificate = new("--tls-cert") { HelpName = "FILE", Description = "Your certificate (PEM), for a cluster with mutual TLS (or WINDFALL_TLS_CERT)." };
    private readonly Option<string> _key = new("--tls-key") { HelpName = "FILE", Description = "The certificate's private key (or WINDFALL_TLS_KEY)." };
    private readonly Option<string> _authority = new("--tls-ca") { HelpName = "FILE", Description = "The cluster's certificate authority (or WINDFALL_TLS_CA)." };
    private readonly Option<string> _redisCertificate = new("--redis-cert") { HelpName = "FILE", Description = "Your certificate (PEM), for a Redis that asks for one (or WINDFALL_REDIS_CERT)." };
    private readonly Option<string> _redisKey = new("--redis-key") { HelpName = "FILE", Description = "That certificate's private key (or WINDFALL_REDIS_KEY)." };
    private readonly Option<string> _redisAuthority = new("--redis-ca") { HelpName = "FILE", Description = "The authority that signed Redis's certificate (or WINDFALL_REDIS_CA)." };

    public ClusterFlags(Command command) => Array.ForEach([_cluster, _certificate, _key, _authority, _redisCertificate, _redisKey, _redisAuthority], command.Add);

    /// <summary>Null if no cluster is named.</summary>
    public ClusterAccess? Read(ParseResult parsed) => ClusterAccess.FromFlags(
        parsed.GetValue(_cluster),
        TlsFiles.From("tls", parsed.GetValue(_certificate), parsed.GetValue(_key), parsed.GetValue(_authority)),
        TlsFiles.From("redis", parsed.GetValue(_redisCertificate), parsed.GetValue(_redisKey), parsed.GetValue(_redisAuthority)));

    public Task<SiloConnection> ConnectAsync(ParseResult parsed, CancellationToken cancellation) => SiloConnection.ConnectAsync(
        Read(parsed) ?? throw new StudyException("--cluster", $"name the cluster's Redis, here or in {ClusterAccess.ClusterVariable}"), cancellation);

    /// <summary>The command line as it may be kept and shared: of the cluster, only its host and port.</summary>
    public IReadOnlyList<string> SafeCommandLine(ParseResult parsed)
    {
        object? secret = parsed.GetResult(_cluster)?.Tokens is [var token] ? token : null;
        return ["windfall", .. parsed.Tokens.Select(word => ReferenceEquals(word, secret) ? RedisAddress.Parse(word.Value).ToString() : word.Value)];
    }

    /// <exception cref="StudyException">The cluster has no such run.</exception>
    public static async Task<RunStatus> FindAsync(SiloConnection silos, string run, CancellationToken cancellation) =>
        (RunId.IsValid(run) ? await silos.Run(run).FindAsync(TimeSpan.Zero, cancellation) : null)
        ?? throw new StudyException(run, "the cluster has no such run; 'windfall status' lists those that it has");
}
