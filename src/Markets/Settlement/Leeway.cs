namespace Windfall.Markets.Settlement;

/// <summary>What real time needs to know of a participant beyond its position, across a tile.</summary>
internal struct Leeway
{
    /// <inheritdoc cref="Bid.React"/>
    public Column React;

    /// <summary>1 for a unit that is on, else 0.</summary>
    public Column On;

    /// <summary>How far a unit's capacity, minimum and ramps let it go from its schedule, the reserve that it holds included.</summary>
    public Column Up, Down;

    /// <summary>A store's scheduled MWh at the end of the period.</summary>
    public Column Level;

    public void Set(int scenario, Bid truth, Bid declared, Clearing clearing, int index, ColumnPool pool)
    {
        bool isOn = clearing.On?[index] != false;
        double energy = clearing.Energy[index];
        double up = Math.Min(truth.Quantity - energy, clearing.RampRoom?.Up[index] ?? double.PositiveInfinity);
        double down =
            Math.Min(energy - Math.Max(truth.LeastEnergy, truth.Minimum), clearing.RampRoom?.Down[index] ?? double.PositiveInfinity);
        React.Set(scenario, declared.React, pool);
        On.Set(scenario, isOn ? 1 : 0, pool);
        Up.Set(scenario, isOn ? Math.Max(up, clearing.ReserveUp[index]) : 0, pool);
        Down.Set(scenario, isOn ? Math.Max(down, clearing.ReserveDown[index]) : 0, pool);
        Level.Set(scenario, clearing.Levels?[index] ?? 0, pool);
    }
}
