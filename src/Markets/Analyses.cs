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

    private static byte[] Document<TPoint>(string command, IReadOnlyList<TPoint> points, Laboratory laboratory)
        where TPoint : PointResult =>
        [.. JsonSerializer.SerializeToUtf8Bytes(
            new StudyResult<TPoint> { Command = command, Name = laboratory.Study.Study.Name, Points = points, Warnings = [.. laboratory.Warnings.Distinct(), .. RareShedding.Warnings(laboratory.Shedding)] },
            WindfallJson.Indented), (byte)'\n'];
}
