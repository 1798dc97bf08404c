using System.Buffers;
using System.IO.Pipelines;
using System.Text.Json;

namespace Windfall.Markets;

internal enum Analysis
{
    Run,
    Incentives,
    Equilibrium,
}

/// <summary>Answers a question about a study by running experiments. The same tallies always lead to the same next experiment.</summary>
internal static class Analyses
{
    /// <summary>Participants and periods over all points. Beyond this, indentation would be hundreds of megabytes that nobody reads.</summary>
    private const int MostIndented = 100_000;

    /// <returns>The bytes of summary.json.</returns>
    public static async Task<byte[]> RunAsync(
        Analysis analysis,
        PreparedStudy study,
        IExperimentRunner runner,
        Declaration declare,
        ProgressBoard board,
        CancellationToken cancellation)
    {
        var laboratory = new Laboratory(study, runner, declare, cancellation);
        laboratory.Warnings.AddRange(study.Warnings);
        return analysis switch
        {
            Analysis.Run => Document("run", await MonteCarlo.RunAsync(laboratory), laboratory),
            Analysis.Incentives => Document("incentives", await Incentives.RunAsync(laboratory), laboratory),
            _ => Document("equilibrium", await Equilibrium.RunAsync(laboratory, board), laboratory),
        };
    }

    private static byte[] Document<TPoint>(string command, IEnumerable<TPoint> points, Laboratory laboratory)
        where TPoint : PointResult
    {
        var study = laboratory.Study;
        bool isLarge = study.Cases.Sum(prepared => (long)prepared.Participants.Count + prepared.Periods) > MostIndented;
        string[] warnings = [.. laboratory.Warnings.Distinct(), .. RareShedding.Warnings(laboratory.Shedding)];

        // A pipe grows by segments, where one buffer would need thrice the document's size.
        var pipe = new Pipe(new(pauseWriterThreshold: 0, minimumSegmentSize: 1 << 16));
        JsonWriterOptions layout = new() { Encoder = WindfallJson.Compact.Encoder, Indented = !isLarge, NewLine = "\n" };
        using (var json = new Utf8JsonWriter(pipe.Writer, layout))
        {
            JsonSerializer.Serialize(json, new StreamedResult<TPoint>(Format: 1, command, study.Study.Name, points, warnings), WindfallJson.Indented);
        }

        pipe.Writer.Write("\n"u8);
        pipe.Writer.Complete();
        pipe.Reader.TryRead(out var written);
        return written.Buffer.ToArray();
    }

    /// <summary>A <see cref="StudyResult{TPoint}"/> whose points need not all exist at once.</summary>
    private sealed record StreamedResult<TPoint>(int Format, string Command, string Name, IEnumerable<TPoint> Points, string[] Warnings);
}
