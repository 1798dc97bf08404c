using System.Runtime.InteropServices;
using Windfall.Client.Terminal;

namespace Windfall.Client.Commands;

/// <summary>Turns Ctrl+C and SIGTERM into cancellation. A second signal, or work that does not stop, ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    public const string Message = "Interrupted.";

    /// <summary>Long enough to save a checkpoint.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(8);

    private readonly CancellationTokenSource _source = new();
    private readonly Timer _deadline = new(_ => Abandon());
    private readonly PosixSignalRegistration[] _signals;

    public Interruption() =>
        _signals = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Receive), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Receive)];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        _deadline.Dispose();
        _source.Dispose();
    }

    private static void Abandon()
    {
        Messages.Note(Message);
        Environment.Exit(ExitCode.Interrupted);
    }

    private void Receive(PosixSignalContext context)
    {
        context.Cancel = true;
        _deadline.Change(_source.IsCancellationRequested ? TimeSpan.Zero : Grace, Timeout.InfiniteTimeSpan);
        _ = _source.CancelAsync();
    }
}
