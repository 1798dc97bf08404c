using Windfall.Client.Running;
using Windfall.Grains.Runs;
using Windfall.Markets;

namespace Windfall.Client.Tests.Running;

public class ProgressLinesTests
{
    [Fact]
    public void A_game_says_every_ten_seconds_how_far_it_is()
    {
        List<string> lines = [];
        var clock = new SetClock();
        var progress = new ProgressLines(lines.Add, clock);
        RunStatus status = new() { Run = "r", Name = "n", Command = Analysis.Equilibrium, Started = default, StepLabel = "Searching, mixing, step 2" };
        foreach (int second in (int[])[1, 9, 10, 11, 19, 22, 29])
        {
            clock.Seconds = second;
            progress.Report(status with { Game = new(Point: 0, Round: second, LargestRegret: 2.5, EffortUsed: second / 100.0) });
        }

        Assert.Equal(
            [
                "After 10 s: round 10, largest regret 250 % of what is allowed, 10 % of the effort used (Searching, mixing, step 2).",
                "After 22 s: round 22, largest regret 250 % of what is allowed, 22 % of the effort used (Searching, mixing, step 2).",
            ],
            lines);
    }

    private sealed class SetClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
