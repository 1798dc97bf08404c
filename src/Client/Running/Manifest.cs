using System.Runtime.InteropServices;
using System.Text.Json;
using Windfall.Client.Output;
using Windfall.Grains;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;

namespace Windfall.Client.Running;

/// <summary>Where a result came from: the resolved study, and all that differs between two runs of it.</summary>
internal sealed record Manifest(IReadOnlyList<string> CommandLine, LazyJson<Study> Study)
{
    /// <summary>The path as it was typed.</summary>
    public string? StudyFile { get; init; }

    public IReadOnlyList<string> Overrides { get; init; } = [];

    public string? StudyText { get; init; }

    /// <summary>The host and port of the cluster's Redis.</summary>
    public string? Cluster { get; init; }

    public bool Resumed { get; init; }

    public void Write(OutputFolder folder, RunStatus run) => AtomicFile.Write(folder.PathOf(ResultFiles.Manifest), stream =>
    {
        using Utf8JsonWriter json = new(stream, new() { Indented = true, NewLine = "\n", Encoder = WindfallJson.Compact.Encoder });
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteString("command", run.Command.Word());
        WriteList(json, "command_line", CommandLine);
        WriteRun(json, run);
        WriteHosts(json, run);
        json.WriteString("study_file", StudyFile);
        WriteList(json, "overrides", Overrides);
        json.WriteString("study_text", StudyText);
        json.WritePropertyName("study");

        // The writer would first copy the study, which may be many megabytes.
        json.Flush();
        stream.Write(Study.Json);
        stream.Write("\n}"u8);
    });

    private static void WriteList(Utf8JsonWriter json, string key, IEnumerable<string> values)
    {
        json.WriteStartArray(key);
        values.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
    }

    private void WriteRun(Utf8JsonWriter json, RunStatus run)
    {
        DateTimeOffset finished = run.Finished ?? run.Started;
        json.WriteString("run", run.Run);
        json.WriteString("started", run.Started);
        json.WriteString("finished", finished);
        json.WriteNumber("seconds", Math.Round((finished - run.Started).TotalSeconds, 3));
        json.WriteBoolean("resumed", Resumed);
        json.WriteNumber("retries", run.Retries);
        json.WriteNumber("recoveries", run.Recoveries);
        json.WriteStartObject("versions");
        json.WriteString("windfall", Release.Version);
        json.WriteNumber("revision", run.Revision);
        json.WriteNumber("batch_plan", BatchPlan.Version);
        json.WriteString("dotnet", Environment.Version.ToString());
        json.WriteString("platform", RuntimeInformation.RuntimeIdentifier);
        json.WriteEndObject();
    }

    private void WriteHosts(Utf8JsonWriter json, RunStatus run)
    {
        json.WriteStartObject("hosts");
        json.WriteString("client", Environment.MachineName);
        json.WriteNumber("client_cores", Environment.ProcessorCount);
        if (Cluster is not null)
        {
            json.WriteString("cluster", Cluster);
            json.WriteStartObject("batches_by_silo");
            run.Silos.OrderBy(silo => silo.Key, StringComparer.Ordinal).ToList().ForEach(silo => json.WriteNumber(silo.Key, silo.Value));
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
