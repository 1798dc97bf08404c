namespace Windfall.Markets.Bids;

/// <summary>What ties a unit's periods together. Only the minimum output and the costs may differ between its periods.</summary>
internal sealed record UnitTerms
{
    /// <summary>MW an hour, of output above <see cref="MinOutput"/>.</summary>
    public double RampUp { get; init; } = double.PositiveInfinity;

    /// <inheritdoc cref="RampUp"/>
    public double RampDown { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it is on or off in each period. The terms below apply only then.</summary>
    public bool IsCommitted { get; init; }

    /// <summary>Above the bid's quantity, it keeps the unit off.</summary>
    public double MinOutput { get; init; }

    /// <summary>For each hour on.</summary>
    public double NoLoadCost { get; init; }

    /// <summary>By rising hours off.</summary>
    public IReadOnlyList<StartCost> StartCosts { get; init; } = [];

    public double StopCost { get; init; }

    /// <summary>Hours.</summary>
    public double MinUp { get; init; }

    /// <summary>Hours.</summary>
    public double MinDown { get; init; }

    public double StartOutput { get; init; } = double.PositiveInfinity;

    public double StopOutput { get; init; } = double.PositiveInfinity;

    /// <summary>That of the last entry that the hours off have reached, else that of the first.</summary>
    public double CostOfStart(double hoursOff) => StartCosts.Count == 0 ? 0 : (StartCosts.LastOrDefault(start => start.After <= hoursOff + 1e-9) ?? StartCosts[0]).Cost;
}

/// <summary>A store's terms. Its bid's quantity is its power out, and its price is for each MWh sold. Its energy in a schedule is its net injection.</summary>
/// <param name="Energy">The most MWh that it holds.</param>
/// <param name="FinalLevel">The least MWh at the end of the periods being cleared.</param>
internal sealed record StoreTerms(double ChargePower, double Energy, double ChargeEfficiency, double DischargeEfficiency, double FinalLevel, double Inflow);

/// <summary>A block order's terms, which are the same in every period. Its bid's quantity is the period's MW at a ratio of 1.</summary>
/// <param name="Parent">An index into the bids.</param>
internal sealed record BlockTerms(bool Buys, double MinAcceptance, int? Parent, string? Group);

/// <summary>Where a participant stands between two periods. The default knows nothing, which leaves the next period free of ramps and start costs.</summary>
/// <param name="Output">A unit's MW in the period before; 0 if it was off.</param>
/// <param name="Hours">How long a committed unit has been on (positive) or off (negative); infinite if long-standing.</param>
/// <param name="ReserveUp">What a unit held in the period before, which counts against its stop output.</param>
/// <param name="Level">A store's MWh.</param>
internal readonly record struct CarriedState(double? Output = null, double? Hours = null, double ReserveUp = 0, double Level = 0)
{
    /// <summary>A unit's capacity in the period before, or 0 if nobody knows.</summary>
    public double Capacity { get; init; }

    /// <summary>Where it stands after one more period.</summary>
    public CarriedState After(Clearing clearing, int bid, PeriodLength period)
    {
        double step = clearing.On?[bid] == false ? -period.Hours : period.Hours;

        // A state that nobody knew has stood for long.
        double hours = Hours is not { } before ? step * double.PositiveInfinity : before * step > 0 ? before + step : step;
        return new(clearing.Energy[bid], hours, clearing.ReserveUp[bid], clearing.Levels?[bid] ?? 0);
    }
}
