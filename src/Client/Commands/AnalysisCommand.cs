using System.CommandLine;
using Windfall.Client.Output;
using Windfall.Client.Running;
using Windfall.Client.Terminal;
using Windfall.Grains.Clustering;
using Windfall.Grains.Runs;
using Windfall.Grains.Telemetry;
using Windfall.Library;

namespace Windfall.Client.Commands;

/// <summary><c>run</c>, <c>incentives</c> and <c>equilibrium</c>, which differ only in what they ask of the study grain.</summary>
internal sealed class AnalysisCommand : Command
{
    private readonly Option<bool> _resume = new("--resume") { Description = "Carry on from the checkpoint in the output folder. The study must be unchanged." };
    private readonly Option<bool> _detach = new("--detach") { Description = "Hand the study to the cluster, print the run's id and leave. See status and fetch." };
    private readonly Option<string> _telemetry = new("--telemetry") { Description = "Export spans, metrics and logs: to standard error, or by OTLP with the standard OTEL_ variables." };
    private readonly Analysis _analysis;
    private readonly StudyOptions _study;
    private readonly PrintFlags _print;
    private readonly OutputFlags _output;
    private readonly ClusterFlags _cluster;

    private AnalysisCommand(Analysis analysis, string description)
        : base(analysis.Word(), description)
    {
        _analysis = analysis;
        _study = new(this);
        _print = new(this);
        _output = new(this, detail: analysis == Analysis.Run);
        Add(_resume);
        Add(_telemetry.AcceptOnlyFromAmong("console", "otlp"));
        Add(_detach);
        _cluster = new(this);
        SetAction(ExecuteAsync);
    }

    public static Command Run() => new AnalysisCommand(Analysis.Run, "Simulate a study over its scenarios, and write its tables and report.");

    public static Command Incentives() => new AnalysisCommand(Analysis.Incentives, "Find each player's best deviation, what it gains and what it costs the system.");

    public static Command Equilibrium() => new AnalysisCommand(Analysis.Equilibrium, "Let all players respond to each other, and compare the outcome with truthful bids.");

    private async Task ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        ClusterAccess? cluster = _cluster.Read(parsed);
        OutputWish wish = _output.Read(parsed) with { Resume = parsed.GetValue(_resume) };
        bool json = _study.Json(parsed);
        CheckFlags(wish, clustered: cluster is not null, parsed.GetValue(_detach));

        // Each of these ends its telemetry before it returns, so that printing has standard output back.
        if (parsed.GetValue(_detach))
        {
            RunStatusPrinter.PrintStarted(await DetachAsync(parsed, cluster!, cancellation), json);
        }
        else
        {
            (SavedResult summary, string folder) = await AttendAsync(parsed, cluster, wish, cancellation);
            ResultCollector.Announce(summary, folder, _print.Read(parsed, json));
        }
    }

    private static void CheckFlags(OutputWish wish, bool clustered, bool detach)
    {
        StudyException? refusal = wish switch
        {
            _ when detach && !clustered => new("--detach", "only a cluster can go on without this command; give --cluster"),
            { Resume: true } when clustered => new("--resume", "a run on a cluster carries on by itself; find it with 'windfall status' and get it with 'windfall fetch'"),
            { Resume: true, Force: true } => new("--resume", "it keeps what --force would discard; give one of the two"),
            _ => null,
        };
        if (refusal is not null)
        {
            throw refusal;
        }

        if (detach && wish is not { Folder: null, Force: false, Detail: null })
        {
            Messages.Warning("A detached run writes no files. Give --out, --force and --detail to 'windfall fetch'.");
        }
    }

    private Study Load(ParseResult parsed)
    {
        Study study = _study.Load(parsed);
        if (LongRuns.Warning(study, Extensions.None, Environment.ProcessorCount) is { } warning)
        {
            Messages.Warning(warning);
        }

        return study;
    }

    private async Task<RunStatus> DetachAsync(ParseResult parsed, ClusterAccess cluster, CancellationToken cancellation)
    {
        string id = RunId.New();
        using TelemetrySession? telemetry = TelemetryOf(parsed);
        telemetry?.Begin(Name, id);
        Study study = Load(parsed);
        await using SiloConnection silos = await SiloConnection.ConnectAsync(cluster, cancellation);
        await silos.Run(id).StartAsync(_analysis, new(study), cancellation);
        return await ClusterFlags.FindAsync(silos, id, cancellation);
    }

    private async Task<(SavedResult Summary, string Folder)> AttendAsync(
        ParseResult parsed, ClusterAccess? cluster, OutputWish wish, CancellationToken cancellation)
    {
        string id = RunId.New();
        using TelemetrySession? telemetry = TelemetryOf(parsed);

        // The silo starts while the study is read. An embedded one is never stopped: it has nothing to save, and ends with the process.
        Task<SiloConnection> starting = cluster is null ? SiloConnection.EmbedAsync(Extensions.None, telemetry, cancellation) : SiloConnection.ConnectAsync(cluster, cancellation);
        telemetry?.Begin(Name, id);
        Study study = Load(parsed);
        if (cluster is null && _analysis == Analysis.Run)
        {
            MemoryNeeds.CheckRun(study);
        }

        using var folder = OutputFolder.Claim(wish, study.Name);
        ResultCollector delivery = new(folder, Describe(parsed, study, cluster), wish.Detail) { ShowProgress = parsed.GetValue(_telemetry) != "console" };
        if (cluster is null)
        {
            return (await new EmbeddedRun(_analysis, delivery).RunAsync(starting, id, wish.Resume, cancellation), folder.Location);
        }

        await using SiloConnection silos = await starting;
        await silos.Run(id).StartAsync(_analysis, delivery.Manifest.Study, cancellation);
        Messages.Note($"Run {id} is on the cluster at {cluster.Redis}.");
        return (await delivery.CollectFromClusterAsync(silos.Run(id), cancellation), folder.Location);
    }

    private TelemetrySession? TelemetryOf(ParseResult parsed) =>
        parsed.GetValue(_telemetry) is { } target ? new(Enum.Parse<TelemetryTarget>(target, ignoreCase: true)) : null;

    private Manifest Describe(ParseResult parsed, Study study, ClusterAccess? cluster) => new(_cluster.SafeCommandLine(parsed), new(study))
    {
        StudyFile = _study.Path(parsed),
        Overrides = _study.Overrides(parsed),

        // A pipe has no length, and cannot be read twice.
        StudyText = new FileInfo(_study.Path(parsed)) is { Exists: true, Length: > 0, LinkTarget: null } file ? File.ReadAllText(file.FullName) : null,
        Cluster = cluster?.Redis.ToString(),
    };
}
