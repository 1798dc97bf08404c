using System.CommandLine;
using System.Net;
using Windfall.Cluster.Tests.Rig;
using Windfall.Silo;

namespace Windfall.Cluster.Tests;

public sealed class SecurityTests
{
    [Needs(NeedsAttribute.Redis)]
    public async Task Mutual_tls_admits_only_certificates_of_the_clusters_authority()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(0);
        string[] member = Certificates.Issue(cluster.Bench, "ours");

        // The stranger trusts the silos, so it is they who must turn it away.
        string[] stranger = [.. Certificates.Issue(cluster.Bench, "theirs")[..^1], member[^1]];
        await Task.WhenAll(cluster.AddSiloAsync(member), cluster.AddSiloAsync(member));

        await cluster.CommandAsync(0, [.. Reference.Short, .. member, "--out", "result"]);
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), cluster.Bench.Summary("result"));
        await Task.WhenAll(cluster.CommandAsync(4, "status"), cluster.CommandAsync(4, ["status", .. stranger]));
    }

    [Fact]
    public void Listening_beyond_loopback_needs_tls_or_the_insecure_flag()
    {
        using Bench bench = new();
        string[] exposed = ["--listen", "192.0.2.1", "--dashboard-port", "8080"];

        Assert.Equal(IPAddress.Loopback, Read().Listen);
        Assert.Contains("--insecure", Assert.Throws<Markets.Studies.StudyException>(() => Read(exposed)).Message, StringComparison.Ordinal);
        Assert.Equal("192.0.2.1:8080", Read([.. exposed, "--insecure"]).Dashboard.ToString());
        Assert.Equal("127.0.0.1:8080", Read([.. exposed, .. Certificates.Issue(bench, "ours")]).Dashboard.ToString());

        static SiloOptions Read(params string[] flags)
        {
            RootCommand command = [.. SiloFlags.All];
            return SiloFlags.Read(command.Parse(["--cluster", "localhost", .. flags]));
        }
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task A_silo_serves_health_and_its_dashboard_on_loopback_and_keeps_its_ports_to_itself()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(0);
        (int health, int dashboard) = (Bench.FreePort(), Bench.FreePort());
        SiloProcess silo = await cluster.AddSiloAsync(["--health-port", $"{health}"], new() { ["WINDFALL_DASHBOARD_PORT"] = $"{dashboard}" });
        using HttpClient http = new(new HttpClientHandler { UseProxy = false });

        Assert.Equal(HttpStatusCode.OK, await GetAsync(health, "/health/ready"));
        Assert.Equal(HttpStatusCode.OK, await GetAsync(dashboard, "/"));
        Assert.Equal(HttpStatusCode.NotFound, await GetAsync(health, "/"));
        if (OperatingSystem.IsLinux())
        {
            Assert.All(silo.Process.NetworkSockets(), address => Assert.EndsWith("0100007F", address, StringComparison.Ordinal));
        }

        Child twin = cluster.Bench.Start("windfall-silo", ["--cluster", cluster.Connection, "--port", $"{silo.Port}", "--gateway-port", $"{Bench.FreePort()}"]);
        Assert.Contains($"{silo.Address} is in use", (await twin.ExitAsync(2)).Errors, StringComparison.Ordinal);

        cluster.Redis.Kill();
        await Wait.UntilAsync(async () => await GetAsync(health, "/health/ready") == HttpStatusCode.ServiceUnavailable, silo.Process.ToString);
        Assert.Equal(HttpStatusCode.OK, await GetAsync(health, "/health/live"));

        async Task<HttpStatusCode> GetAsync(int port, string path) => (await http.GetAsync($"http://127.0.0.1:{port}{path}")).StatusCode;
    }
}
