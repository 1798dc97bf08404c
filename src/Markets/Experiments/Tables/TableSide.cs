using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>One number that a player chooses: a lever of its own or of a member.</summary>
/// <param name="Period">Null for every period.</param>
/// <param name="Step">For a markup on one step of a unit's curve, counted from 0.</param>
internal readonly record struct Axis(int Holder, Lever Lever, int? Period = null, int? Step = null);

internal enum ActionKind
{
    /// <summary>A value on each axis. Levers that are on no axis stay as the study has them.</summary>
    Chosen,

    /// <summary>The player keeps the study's strategies.</summary>
    AsWritten,

    /// <summary>Neither the player nor any member moves a lever.</summary>
    Truthful,
}

/// <summary>A player in a table, and the actions that the rows choose from.</summary>
/// <param name="Kinds">By action.</param>
/// <param name="Values">By action, then axis. Empty unless the action is chosen.</param>
internal sealed record TableSide(
    int Holder, Axis[] Axes, ActionKind[] Kinds, [property: JsonConverter(typeof(PackedRowsConverter))] double[][] Values)
{
    /// <summary>The levers that an action puts in place of the study's strategies.</summary>
    /// <param name="written">The point as the study has it.</param>
    public IEnumerable<HeldAction> Held(TrialSetup written, int action) => Kinds[action] switch
    {
        ActionKind.AsWritten => [],
        ActionKind.Truthful => written.Case.MembersOf(Holder).Append(Holder).Distinct().Select(holder => new HeldAction(holder, default)),
        _ => Axes.Select(axis => axis.Holder).Distinct().Select(holder => HeldBy(holder, written, Values[action])),
    };

    /// <summary>Whether an action takes the place of a participant's strategy.</summary>
    public bool Holds(PreparedCase prepared, int action, int participant) => Kinds[action] switch
    {
        ActionKind.AsWritten => false,
        ActionKind.Truthful => prepared.FirmOf(participant) == Holder,
        _ => Array.Exists(Axes, axis => axis.Holder == participant),
    };

    private HeldAction HeldBy(int holder, TrialSetup written, double[] values)
    {
        bool variesByPeriod = written.Strategies[holder].VariesByPeriod || Array.Exists(Axes, axis => axis.Period is not null);
        var levers = new Levers[variesByPeriod ? written.Case.Periods : 1];
        double[]?[] stepMarkups = new double[]?[levers.Length];
        for (int period = 0; period < levers.Length; period++)
        {
            levers[period] = written.FixedLevers(holder, period);
            stepMarkups[period] = written.StepMarkups(holder, period);
        }

        for (int place = 0; place < Axes.Length; place++)
        {
            var axis = Axes[place];
            if (axis.Holder != holder)
            {
                continue;
            }

            var periods = axis.Period is int only ? new Interval(only, 1) : new(0, levers.Length);
            for (int period = periods.First; period < periods.End; period++)
            {
                if (axis.Step is not int step)
                {
                    levers[period] = levers[period].With(axis.Lever, values[place]);
                }
                else if (values[place] != 0 || stepMarkups[period] is not null)
                {
                    (stepMarkups[period] ??= new double[written.Case.TrueBid(holder, period).StepCount])[step] = values[place];
                }
            }
        }

        var held = variesByPeriod ? new HeldAction(holder, default, levers) : new(holder, levers[0]);
        return Array.TrueForAll(stepMarkups, steps => steps is null) ? held : held with { StepMarkups = stepMarkups };
    }
}
