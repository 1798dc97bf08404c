using System.Diagnostics;
using System.Globalization;
using Spectre.Console;
using Spectre.Console.Rendering;
using Windfall.Client.Presentation;
using Windfall.Client.Terminal;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Client.Running;

/// <summary>
/// Shows a run's progress and the time left on standard error, if that is a terminal, and else in a line now and then.
/// It always tells of work that is computed again.
/// </summary>
internal sealed class ProgressBar : ProgressColumn
{
    public const string Recomputed = "The saved progress is of a release that computes differently, so that work is computed again.";

    private const int LongestLabel = 36;

    private readonly Stopwatch _clock = new();
    private (int Step, double Fraction) _origin;
    private string _left = "";

    public static Task<RunStatus> FollowAsync(RunHandle run, bool show, CancellationToken cancellation)
    {
        if (show && !Console.IsErrorRedirected)
        {
            return ShowAsync(run, cancellation);
        }

        Action<RunStatus>? lines = show ? new ProgressLines(Messages.Note, TimeProvider.System).Report : null;
        return run.FollowAsync(TellOnce(Messages.Note) + lines, cancellation);
    }

    public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) => new Text(_left);

    private static Action<RunStatus> TellOnce(Action<string> tell)
    {
        bool told = false;
        return status =>
        {
            if (status.Recomputed && !told)
            {
                told = true;
                tell(Recomputed);
            }
        };
    }

    private static Task<RunStatus> ShowAsync(RunHandle run, CancellationToken cancellation)
    {
        ProgressBar timeLeft = new();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        return console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn { Width = 24 }, new PercentageColumn(), timeLeft)
            .StartAsync(display =>
            {
                ProgressTask bar = display.AddTask("Starting", maxValue: 1);
                return run.FollowAsync(TellOnce(console.WriteLine) + (status => timeLeft.Update(bar, status)), cancellation);
            });
    }

    private static string Clock(TimeSpan time) => string.Create(CultureInfo.InvariantCulture, $"{(long)time.TotalMinutes}:{time.Seconds:00}");

    private void Update(ProgressTask bar, RunStatus status)
    {
        if (status.StepLabel is not { } label)
        {
            return;
        }

        // The pace is measured from the first sight of a step, which a resumed run finds partly done.
        if (status.Step != _origin.Step)
        {
            _origin = (status.Step, status.Fraction);
            _clock.Restart();
        }

        if (status.Game is { } sought)
        {
            _left = Clock(DateTimeOffset.UtcNow - status.Started);
            bar.Description = Markup.Escape(ProgressLines.InBrief(sought));
            bar.Value = sought.EffortUsed;
            return;
        }

        double gained = status.Fraction - _origin.Fraction;
        bool game = status.Command != Analysis.Run;
        _left = gained > 0 ? $"{Clock(_clock.Elapsed * ((1 - status.Fraction) / gained))} left{(game ? " in this step" : "")}"
            : $"{Clock(DateTimeOffset.UtcNow - status.Started)} so far";
        bar.Description = Markup.Escape(PlainText.Of($"{(game ? $"{status.Step}. " : "")}{label[..Math.Min(label.Length, LongestLabel)]}"));
        bar.Value = status.Fraction;
    }
}
