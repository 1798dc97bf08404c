using Windfall.Grains.Runs;
using Windfall.Markets.Games;
using static System.FormattableString;

namespace Windfall.Client.Running;

/// <summary>Says every ten seconds how far a run or a game has got, where a bar cannot be drawn.</summary>
internal sealed class ProgressLines(Action<string> write, TimeProvider clock)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    private readonly long _began = clock.GetTimestamp();
    private TimeSpan _next = Pause;

    public static string Describe(GameProgress game) =>
        Invariant(
            $"round {game.Round}{RegretOf(game, "largest regret", " of what is allowed")}, {100 * game.EffortUsed:0} % of the effort used");

    /// <summary>To stand before a bar that shows the effort.</summary>
    public static string InBrief(GameProgress game) =>
        Invariant($"Point {game.Point + 1}, round {game.Round}{RegretOf(game, "regret", "")}, effort");

    public void Report(RunStatus status)
    {
        TimeSpan elapsed = clock.GetElapsedTime(_began);
        if (status is { State: RunState.Running, StepLabel: { } label } && elapsed >= _next)
        {
            _next = Pause * (Math.Floor(elapsed / Pause) + 1);
            string state = status.Game is { } game ? $"{Describe(game)} ({label})"
                : status.Command == Analysis.Run ? Invariant($"{label}, {status.BatchesDone:N0} of {status.Batches:N0} batches")
                : label;
            write(Invariant($"After {elapsed.TotalSeconds:0} s: {state}."));
        }
    }

    private static string RegretOf(GameProgress game, string name, string unit) =>
        game.LargestRegret is { } regret ? Invariant($", {name} {100 * regret:N0} %{unit}") : "";
}
