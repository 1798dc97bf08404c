using System.Diagnostics.Metrics;

namespace Windfall.Brakes;

/// <summary>
/// Holds a run in the middle, on a machine of any speed and without using its processor. Each process that a test starts
/// listens to its own timings of batches, and while the brake is on, keeps a batch waiting at that point.
/// </summary>
public sealed class Brake(string file)
{
    private const string Variable = "BRAKE_FILE";
    private const int FreeBatches = 2;

    public Dictionary<string, string> Environment => new() { ["DOTNET_STARTUP_HOOKS"] = typeof(Brake).Assembly.Location, [Variable] = file };

    internal static void FitToThisProcess()
    {
        Brake brake = new(System.Environment.GetEnvironmentVariable(Variable));
        (string counted, int batches, Lock gate) = (null, 0, new());
        MeterListener listener = new()
        {
            InstrumentPublished = (instrument, self) =>
            {
                if (instrument.Name == "windfall.batch.duration")
                {
                    self.EnableMeasurementEvents(instrument);
                }
            },
        };
        listener.SetMeasurementEventCallback<double>((_, _, _, _) =>
        {
            lock (gate)
            {
                string setting = brake.Read();
                (counted, batches) = (setting, setting == counted ? batches + 1 : 1);
                while (setting is not null && batches > FreeBatches && brake.Read() == setting)
                {
                    // Unlike a sleep, this has the thread pool add a thread at once.
                    Task.Delay(50).Wait();
                }
            }
        });
        listener.Start();
    }

    /// <summary>Lets each process finish the batch that it holds and two more, and no others.</summary>
    public void Apply()
    {
        File.WriteAllText($"{file}.new", $"{Guid.NewGuid()}");
        File.Move($"{file}.new", file, overwrite: true);
    }

    public void Release() => File.Delete(file);

    private string? Read()
    {
        try
        {
            return File.ReadAllText(file);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}
