using System.Globalization;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using StackExchange.Redis;

namespace Windfall.Grains.Clustering;

/// <summary>Where a cluster's Redis is, and how to log in. Neither its text nor its errors ever hold the password.</summary>
internal sealed class RedisAddress
{
    private const int DefaultPort = 6379;
    private const string Forms = "write HOST:PORT, HOST:PORT,password=SECRET or redis://:SECRET@HOST:PORT (in a URL, percent-encode the password)";

    private readonly ConfigurationOptions _options;

    private RedisAddress(ConfigurationOptions options) => _options = options;

    /// <param name="password">Used if the text has none.</param>
    /// <exception cref="FormatException">The text is not an address. It is not quoted, since any part may be a password.</exception>
    public static RedisAddress Parse(string text, string? password = null)
    {
        ConfigurationOptions? options;
        try
        {
            options = text.Contains("://", StringComparison.Ordinal) ? FromUrl(new Uri(text.Trim())) : FromList(text);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or OverflowException)
        {
            options = null;
        }

        if (options is not { EndPoints.Count: > 0 } || !options.EndPoints.All(IsHost))
        {
            throw new FormatException($"this is not a Redis address; {Forms}");
        }

        options.Password ??= password;
        options.SetDefaultPorts();
        (options.ConnectTimeout, options.ConnectRetry, options.AsyncTimeout) = (Math.Min(options.ConnectTimeout, 5000), 1, Math.Max(options.AsyncTimeout, 10_000));
        (options.AbortOnConnectFail, options.IncludeDetailInExceptions, options.ReconnectRetryPolicy) = (true, false, new LinearRetry(500));
        return new(options);
    }

    /// <summary>The same Redis, with its own authority, a client certificate or both. Its host name is always checked.</summary>
    /// <exception cref="StudyException">The files cannot be used.</exception>
    public RedisAddress With(TlsFiles files)
    {
        if (files.IsEmpty)
        {
            return this;
        }

        if (!_options.Ssl)
        {
            throw new StudyException(files.Flags, "these are for a Redis with TLS; write its address as rediss://HOST:PORT, or add ssl=true");
        }

        X509Certificate2Collection? authority = files.Authority is { } trusted ? files.Read(() => PemFiles.ReadAuthority(trusted)) : null;
        X509Certificate2? own = (files.Certificate, files.Key) switch
        {
            (null, null) => null,
            ({ } certificate, { } key) => files.Read(() => PemFiles.ReadOwn(certificate, key)),
            _ => throw new StudyException(files.Flags, "a certificate and its key go together"),
        };
        ConfigurationOptions options = _options.Clone();
        options.SslClientAuthenticationOptions = host => new()
        {
            TargetHost = host,
            EnabledSslProtocols = options.SslProtocols ?? default,
            CertificateRevocationCheckMode = options.CheckCertificateRevocation ? X509RevocationMode.Online : X509RevocationMode.NoCheck,
            CertificateChainPolicy = authority is null ? null : PemFiles.TrustOnly(authority),
            ClientCertificates = own is null ? null : [own],
        };
        return new(options);
    }

    /// <summary>A connection that mends itself from here on, whenever Redis restarts.</summary>
    /// <exception cref="ClusterException">Redis cannot be reached, or refuses the login.</exception>
    public async Task<IConnectionMultiplexer> ConnectAsync()
    {
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(_options);
        }
        catch (RedisException exception)
        {
            throw new ClusterException(Explain(exception.ToString()));
        }
    }

    public override string ToString() => string.Join(',', _options.EndPoints.Select(endpoint => EndPointCollection.ToString(endpoint)));

    /// <summary>The client library calls a failed handshake and a failed login alike an authentication failure.</summary>
    private string Explain(string failure)
    {
        const string ClientCertificate = "If it asks for a client certificate, give one that it trusts with --redis-cert and --redis-key.";
        return Says("NameMismatch") ? $"The certificate of Redis at {this} is for another host name. Use a name that it lists."
            : Says("NotTimeValid") ? $"The certificate of Redis at {this} is out of date."
            : Says("remote certificate") ? $"The certificate of Redis at {this} is not trusted. Give the authority that signed it with --redis-ca."
            : Says("NOAUTH") || Says("WRONGPASS") || (!_options.Ssl && Says("Authentication")) ? $"Redis at {this} refused the login. Check the password."
            : _options.Ssl ? $"The cluster cannot be reached: Redis at {this} does not answer over TLS. {ClientCertificate}"
            : $"The cluster cannot be reached: Redis at {this} does not answer.";

        bool Says(string words) => failure.Contains(words, StringComparison.OrdinalIgnoreCase);
    }

    private static ConfigurationOptions? FromUrl(Uri url)
    {
        if (url.Scheme is not ("redis" or "rediss") || url.Query.Length + url.Fragment.Length > 0)
        {
            return null;
        }

        string[] login = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        return new()
        {
            EndPoints = { { url.IdnHost, url.Port < 0 ? DefaultPort : url.Port } },
            Ssl = url.Scheme == "rediss",
            User = login is [{ Length: > 0 } user, _] ? user : null,
            Password = login[^1].Length > 0 ? login[^1] : null,
            DefaultDatabase = url.AbsolutePath.Trim('/') is { Length: > 0 } database ? int.Parse(database, CultureInfo.InvariantCulture) : null,
        };
    }

    /// <summary>What looks like a host after the password is more likely the rest of a password with a comma in it.</summary>
    private static ConfigurationOptions? FromList(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .SkipWhile(part => !part.StartsWith("password", StringComparison.OrdinalIgnoreCase))
            .All(part => part.Contains('=', StringComparison.Ordinal))
            ? ConfigurationOptions.Parse(text)
            : null;

    private static bool IsHost(EndPoint endpoint) => endpoint is not DnsEndPoint named || Uri.CheckHostName(named.Host) != UriHostNameType.Unknown;
}
