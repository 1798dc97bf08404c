namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>One storage unit of a network.</summary>
internal sealed class PypsaStorageUnit(PypsaSource source, Component store, double rating)
{
    private ImportNotes Notes => source.Notes;

    /// <returns>Null if it is left out.</returns>
    public static PypsaStorageUnit? Read(PypsaSource source, Component store)
    {
        var notes = source.Notes;
        notes.RequireDefaults(
            store, ("standing_loss", 0), ("spill_cost", 0), ("marginal_cost_storage", 0), ("marginal_cost_quadratic", 0), ("sign", 1));
        foreach (string attribute in (string[])["p_set", "p_dispatch_set", "p_store_set", "state_of_charge_set"])
        {
            if (!store.SetPoint(attribute).Is(double.NaN))
            {
                notes.Unsupported(store, $"The attribute {attribute}");
            }
        }

        double rating = source.Rating(store, "p_nom");
        if (rating == 0)
        {
            notes.LeftOut("Storage units without capacity", store.Name);
            return null;
        }

        if (store.Series("inflow", 0).Least < 0 || store.Series("p_min_pu", -1).Most > 0 || !(store.Series("efficiency_dispatch", 1).Least > 0))
        {
            notes.Unsupported(store, "Storage units that drain, must discharge, or cannot");
            return null;
        }

        return new(source, store, rating);
    }

    public Cell[] Cells(string id)
    {
        double charging = Notes.Constant(store, "efficiency_store", 1);
        double energy = Math.Min(store.Number("max_hours", 1) * rating, Limits.Magnitude);

        // A reservoir is often given an efficiency of 0 to keep it from pumping.
        var chargePower = store.Series("p_min_pu", -1).Times(charging == 0 ? 0 : -rating);
        return
        [
            source.Series.Cell("power", id, store.Series("p_max_pu", 1).Times(rating)),
            source.Series.Cell("charge_power", id, chargePower),
            ("energy", energy),
            ("charge_efficiency", charging == 0 ? 1 : charging),
            ("discharge_efficiency", Notes.Constant(store, "efficiency_dispatch", 1)),
            .. Levels(energy),
            source.Series.Cell("price", id, store.Series("marginal_cost", 0)),
            source.Series.Cell("inflow", id, store.Series("inflow", 0)),
        ];
    }

    private Cell[] Levels(double energy)
    {
        bool cyclesInPeriod = source.Folder.Snapshots.Periods.Length > 0 && store.Flag("cyclic_state_of_charge_per_period");
        if (store.Flag("cyclic_state_of_charge") || cyclesInPeriod)
        {
            Notes.Assumed("A cyclic storage unit starts and ends half full, where PyPSA chooses that level, so the cost may be higher", store.Name);
            return [("initial_level", energy / 2), ("final_level", energy / 2)];
        }

        double initial = store.Number("state_of_charge_initial", 0);
        if (initial > energy * (1 + 1e-12))
        {
            Notes.Unsupported(store, "The part of state_of_charge_initial that does not fit");
        }

        return [("initial_level", Math.Min(initial, energy)), ("final_level", 0)];
    }
}
