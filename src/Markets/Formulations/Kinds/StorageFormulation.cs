namespace Windfall.Markets.Formulations.Kinds;

/// <summary>A store holds reserve and is activated like a unit, within its power and what its level can give or take in a period.</summary>
internal sealed class StorageFormulation : UnitFormulation
{
    public override (double Up, double Down) Room(MarketHour market, Clearing clearing, int index)
    {
        var (bid, energy, level, hours) = (market.Bids[index], clearing.Energy[index], clearing.Levels?[index] ?? 0, market.PeriodLength.Hours);
        var store = bid.Store!;
        return (Math.Min(bid.Quantity - energy, level * store.DischargeEfficiency / hours), Math.Min(store.ChargePower + energy, (store.Energy - level) / store.ChargeEfficiency / hours));
    }
}
