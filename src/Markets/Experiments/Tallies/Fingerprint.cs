using System.Security.Cryptography;
using System.Text.Json;

namespace Windfall.Markets.Experiments.Tallies;

/// <summary>Within one study, experiments with equal fingerprints have the same tally after each batch.</summary>
/// <param name="Revision">The <see cref="Numbers.Revision"/>.</param>
/// <param name="Experiment">A hash of what is asked.</param>
/// <param name="Method">A hash of how the batches are cut, and of the figures' names.</param>
internal sealed record Fingerprint(int Revision, string Experiment, string Method)
{
    private const int HashBytes = 16;

    /// <summary>The label is left out: it changes no figure.</summary>
    public static Fingerprint Of(BatchPlan plan) => new(
        Numbers.Revision,
        Hash(plan.Experiment with { Label = "" }),
        Hash<string[]>([plan.DescribeCuts(), .. plan.Trials.Select((_, trial) => FigureNames.Of(plan, trial))
            .SelectMany(names => names.Metrics.Concat(names.Hourly).Concat(names.Ledger).Concat(names.Network))]));

    private static string Hash<T>(T value) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value, WindfallJson.Compact)), 0, HashBytes);
}
