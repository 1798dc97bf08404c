using System.Text.Json.Serialization;
using Windfall.Grains.Messages;

namespace Windfall.Grains.Runs;

internal enum RunState
{
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>Where a run stands. It is stored, sent to clients and printed by <c>status --json</c>.</summary>
internal sealed record RunStatus
{
    public int Format { get; init; } = 1;

    public required string Run { get; init; }

    /// <summary>The study's name.</summary>
    public required string Name { get; init; }

    public required Analysis Command { get; init; }

    public RunState State { get; init; }

    public required DateTimeOffset Started { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>The experiment in hand, counted from 1. A plain run has one; a game has as many as its search needs.</summary>
    public int Step { get; init; }

    public string? StepLabel { get; init; }

    /// <summary>The batches of this step that have been merged.</summary>
    public int BatchesDone { get; init; }

    public int Batches { get; init; }

    /// <summary>The running estimate of welfare in this step's first trial.</summary>
    public Estimate? Welfare { get; init; }

    /// <summary>Of the first point whose equilibrium is being sought.</summary>
    public GameProgress? Game { get; init; }

    /// <summary>The silo of the study grain.</summary>
    public string? Coordinator { get; init; }

    /// <summary>Batches computed by each silo under this coordinator.</summary>
    public IReadOnlyDictionary<string, int> Silos { get; init; } = new Dictionary<string, int>();

    /// <summary>Batches tried again under this coordinator.</summary>
    public int Retries { get; init; }

    /// <summary>How often the study grain has had to start again from its checkpoint.</summary>
    public int Recoveries { get; init; }

    /// <summary>The <see cref="Numbers.Revision"/> of the run's figures.</summary>
    public int Revision { get; init; } = Numbers.FirstRevision;

    /// <summary>Whether saved work did not match this release, and so is computed again.</summary>
    public bool Recomputed { get; init; }

    public Failure? Failure { get; init; }

    /// <summary>What keeps the run from going on until somebody sees to it.</summary>
    public string? Obstacle { get; init; }

    /// <summary>The client's span, in W3C form.</summary>
    public string? TraceParent { get; init; }

    [JsonIgnore]
    public double Fraction => Batches == 0 ? 0 : (double)BatchesDone / Batches;
}
