using Windfall.Cluster.Tests.Rig;
using Windfall.Grains;
using Windfall.Grains.Clustering;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;
using Windfall.Inputs;
using Windfall.Library;
using Windfall.Markets;
using Windfall.Markets.Studies;

namespace Windfall.Cluster.Tests;

public sealed class SetUpMistakeTests
{
    [Needs(NeedsAttribute.Redis)]
    public async Task A_second_machine_on_loopback_and_a_huge_study_are_refused_and_the_first_silo_lives_on()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(1);
        SiloProcess first = cluster.Silos[0];

        // The first silo's entry is made to name another machine, in one step so that no sign of life is lost.
        await cluster.TellRedisAsync("EVAL", """
            for _, silo in ipairs(redis.call('HKEYS', KEYS[1])) do
              redis.call('HSET', KEYS[1], silo, (string.gsub(redis.call('HGET', KEYS[1], silo), '"HostName":"[^"]*"', '"HostName":"elsewhere"')))
            end
            """, 1, LocalCluster.Members);
        Child second = await cluster.StartSilo().Process.ExitAsync(2);
        Assert.Matches($"--listen: .* on elsewhere known as {first.Address}", second.Errors);

        LazyJson<Study> huge = new(StudyFile.Load(cluster.Bench.PathOf(Reference.File))) { Json = new byte[600_000_000] };
        RunHandle run = (await cluster.ObserverAsync()).Run(RunId.New());
        Assert.Contains("573 MB", (await Assert.ThrowsAsync<StudyException>(() => run.StartAsync(Analysis.Run, huge, default))).Message, StringComparison.Ordinal);
        Assert.Null(await run.FindAsync(TimeSpan.Zero, default));
        Assert.Equal(2, (int)await cluster.TellRedisAsync("HLEN", LocalCluster.Members));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task Redis_has_its_own_certificates_and_each_mistake_its_own_message()
    {
        using Bench bench = new();
        (string[] files, string stranger, int port) = (Certificates.Issue(bench, "redis"), Certificates.Issue(bench, "stranger")[5], Bench.FreePort());
        (string certificate, string key, string authority) = (files[1], files[3], files[5]);
        await bench.Start(NeedsAttribute.Redis, [
            "--bind", "127.0.0.1", "--port", "0", "--tls-port", $"{port}", "--requirepass", LocalCluster.Password, "--save", "",
            "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-ca-cert-file", authority]).SaysAsync("Ready to accept connections");
        string address = $"rediss://:{LocalCluster.Password}@127.0.0.1:{port}";
        string[] flags = ["--cluster", address, "--redis-cert", certificate, "--redis-key", key, "--redis-ca", authority];
        Child silo = bench.Start("windfall-silo", [.. flags, "--port", $"{Bench.FreePort()}", "--gateway-port", $"{Bench.FreePort()}"]);

        await Task.WhenAll(
            AssertRefusedAsync("is not trusted", address, new("redis", null, null, null)),
            AssertRefusedAsync("is not trusted", address, new("redis", certificate, key, stranger)),
            AssertRefusedAsync("--redis-cert", address, new("redis", null, null, authority)),
            AssertRefusedAsync("another host name", $"127.0.0.1:{port},ssl=true,sslHost=other", new("redis", certificate, key, authority)),
            AssertRefusedAsync("Check the password", $"rediss://:wrong@127.0.0.1:{port}", new("redis", certificate, key, authority)));
        Assert.Throws<StudyException>(() => RedisAddress.Parse($"127.0.0.1:{port}").With(new("redis", null, null, authority)));
        await silo.SaysAsync("is ready");
        Assert.Contains("no runs", (await bench.CommandAsync(0, ["status", .. flags])).Output, StringComparison.Ordinal);

        static async Task AssertRefusedAsync(string cause, string redis, TlsFiles tls) =>
            Assert.Contains(cause, (await Assert.ThrowsAsync<ClusterException>(RedisAddress.Parse(redis).With(tls).ConnectAsync)).Message, StringComparison.Ordinal);
    }
}
