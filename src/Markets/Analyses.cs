using System.Buffers.Binary;
using System.IO.Compression;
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

        StreamedResult<TPoint> result = new(Format: 1, command, study.Study.Name, points, warnings);
        return isLarge ? WithoutCopies(result) : [.. JsonSerializer.SerializeToUtf8Bytes(result, WindfallJson.Indented), (byte)'\n'];
    }

    /// <summary>A buffer that grows needs thrice the document's size, so the document is held compressed until its size is known.</summary>
    private static byte[] WithoutCopies<TPoint>(StreamedResult<TPoint> result)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            JsonSerializer.Serialize(packer, result, WindfallJson.Compact);
            packer.Write("\n"u8);
        }

        // Gzip ends with the size of what it holds, as far as four bytes can say.
        uint size = BinaryPrimitives.ReadUInt32LittleEndian(packed.GetBuffer().AsSpan((int)packed.Length - sizeof(uint)));
        byte[] document = new byte[Math.Min(size, Array.MaxLength)];
        packed.Position = 0;
        using var unpacker = new GZipStream(packed, CompressionMode.Decompress);
        unpacker.ReadExactly(document);
        return unpacker.ReadByte() < 0 ? document : throw new InsufficientMemoryException("The result is larger than 2 GB.");
    }

    /// <summary>A <see cref="StudyResult{TPoint}"/> whose points need not all exist at once.</summary>
    private sealed record StreamedResult<TPoint>(int Format, string Command, string Name, IEnumerable<TPoint> Points, string[] Warnings);
}
