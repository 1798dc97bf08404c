using System.Numerics;
using Windfall.Markets.Designs;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Execution;

/// <summary>
/// Rough costs of a case in microseconds, used only to cut its work into pieces. They come from the study's size and
/// never from a clock, so that every machine cuts it alike. Changing them changes <see cref="BatchPlan.Version"/>.
/// </summary>
internal sealed class WorkEstimate
{
    private const int CellsPerTile = 4_000_000;
    private const int BidsPerStretch = 100_000;

    public WorkEstimate(PreparedCase prepared)
    {
        int participants = prepared.Participants.Count, buses = prepared.GridAt(0).Buses.Count;
        double outcomes = prepared.Weather.Listed?.Probabilities.Length ?? prepared.Source.Market.Samples;
        double size = participants + prepared.Source.Conventional.Sum(unit => unit.Steps.Count) + 3 * (buses - 1);
        double program = 2 + 0.002 * size * size, sampled = 5 * size * outcomes * Math.Sqrt(outcomes);
        bool walks = buses == 1 && prepared.Design.WalksMeritOrder, sloped = prepared.Source.Demand.Any(demand => demand.Slope.IsEverPositive());
        IsMeritOrder = walks && !sloped;
        Clearing = (sloped ? 20 : 1) * prepared.Design.Effort switch
        {
            _ when walks => 1 + 0.05 * size,
            ClearingEffort.OneProgram => program,
            ClearingEffort.WorstCaseSearch => 500 * program,
            ClearingEffort.IntegerSearch => 4000 * size,
            _ when prepared.Design.UsesOutcomes => sampled,
            _ => 3 * program,
        };
        int uncertain = prepared.Weather.Joint is null ? prepared.Weather.Noisy.Length : participants - prepared.Source.Conventional.Count;
        double draws = (prepared.Weather.Distribution == Distribution.Normal ? 0.002 : 0.03) * uncertain;
        Settlement = 0.003 + draws + (prepared.Rule == SettlementRule.Linear ? 0.001 * buses : buses == 1 ? 0.01 * participants : program);
        VaryingMetrics = prepared.Rule == SettlementRule.Linear ? 13 + 4 * uncertain : prepared.Metrics.Count;

        BlockHours = Clearing > 20_000 ? 1 : Clearing > 2000 ? 4 : 24;
        StretchHours = Math.Max(BidsPerStretch / Math.Max(participants, 1) / 24, 1) * 24;
        int Width(int hours) => Math.Clamp(FloorToPowerOfTwo((double)CellsPerTile / hours / prepared.Metrics.Count), 16, 1024);
        (NarrowTile, WideTile) = (Width(hours: 24), Width(hours: 4));
    }

    public bool IsMeritOrder { get; }

    /// <summary>Of one hour, by a clearer that has cleared a similar one.</summary>
    public double Clearing { get; }

    /// <summary>Of drawing and settling one scenario-hour.</summary>
    public double Settlement { get; }

    /// <summary>How many metrics differ between scenarios when the bids do not.</summary>
    public int VaryingMetrics { get; }

    /// <summary>Solvers start afresh at every multiple of this hour, so that a block's answer never depends on what came before it.</summary>
    public int BlockHours { get; }

    /// <summary>The most hours whose bids are held at once.</summary>
    public int StretchHours { get; }

    /// <summary>As many scenarios as leave room for a whole day of each.</summary>
    public int NarrowTile { get; }

    /// <summary>As many scenarios as leave room for a few hours of each.</summary>
    public int WideTile { get; }

    public static int FloorToPowerOfTwo(double value) => 1 << BitOperations.Log2((uint)Math.Clamp(value, 1, 1 << 30));
}
