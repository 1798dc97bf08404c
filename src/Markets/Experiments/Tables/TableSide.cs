using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>One number that a player chooses: a lever of its own or of a member.</summary>
/// <param name="Period">Null for every period.</param>
internal readonly record struct Axis(int Holder, Lever Lever, int? Period = null);

/// <summary>A player in a table, and the actions that the rows choose from.</summary>
/// <param name="Actions">By action, then axis.</param>
internal sealed record TableSide(int Holder, Axis[] Axes, [property: JsonConverter(typeof(PackedRowsConverter))] double[][] Actions)
{
    /// <summary>Levers that are on no axis stay as the study has them.</summary>
    /// <param name="written">The point as the study has it.</param>
    public static IEnumerable<HeldAction> Held(TrialSetup written, Axis[] axes, double[] values)
    {
        foreach (int holder in axes.Select(axis => axis.Holder).Distinct())
        {
            bool varies = written.Strategies[holder].LeversByPeriod is not null || Array.Exists(axes, axis => axis.Period is not null);
            var levers = new Levers[varies ? written.Case.Periods : 1];
            for (int period = 0; period < levers.Length; period++)
            {
                levers[period] = written.FixedLevers(holder, period);
            }

            foreach (var (place, axis) in axes.Index())
            {
                foreach (ref var held in axis.Holder != holder ? [] : axis.Period is int period ? levers.AsSpan(period, 1) : levers)
                {
                    held = held.With(axis.Lever, values[place]);
                }
            }

            yield return varies ? new(holder, default, levers) : new(holder, levers[0]);
        }
    }

    public IEnumerable<HeldAction> Held(TrialSetup written, int action) => action switch
    {
        TablePart.AsWritten => [],
        TablePart.Truthful => written.Case.MembersOf(Holder).Append(Holder).Distinct().Select(holder => new HeldAction(holder, default)),
        _ => Held(written, Axes, Actions[action]),
    };
}
