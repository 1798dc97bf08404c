namespace Windfall.Markets.Formulations.Linking;

/// <summary>A store's level through a horizon. Inflow may be spilled, and the level must be able to give or take the reserve held.</summary>
internal sealed class StoreLevels
{
    private readonly Row[] _balances, _selling, _buying;
    private readonly Row?[] _brims;

    public StoreLevels(OwnPeriods store)
    {
        var program = store.Program;
        Store = store;
        Levels = [.. store.Offers.Select(_ => program.AddVariable())];
        Sells = [.. store.Offers.Select(_ => program.AddVariable(0, 1))];
        (_balances, _selling, _buying, _brims) = (new Row[store.Count], new Row[store.Count], new Row[store.Count], new Row?[store.Count]);
        foreach (var (period, offer) in store.Offers.Index())
        {
            var terms = offer.Bid.Store!;
            _balances[period] = program.AddRow(Levels[period] - (period > 0 ? Levels[period - 1] : null) - store.Period.Hours * Stored(period));
            (_selling[period], _buying[period]) = (program.AddAtMost(offer.Steps[0], 0), program.AddRow(offer.Charge!));
            _brims[period] = offer.Down is null ? null : program.AddRow(Levels[period] + store.Period.Hours * terms.ChargeEfficiency * offer.Down);
            if (offer.Up is not null)
            {
                program.AddAtLeast(Levels[period] - store.Period.Hours / terms.DischargeEfficiency * offer.Up, 0);
            }
        }
    }

    public OwnPeriods Store { get; }

    /// <summary>By period: MWh at its end.</summary>
    public Variable[] Levels { get; }

    /// <summary>By period: 1 if it may discharge, 0 if it may charge. It needs to be whole only where the store would do both.</summary>
    public Variable[] Sells { get; }

    /// <summary>By period: the levels that go with a schedule if no more is spilled than has to be.</summary>
    public static double[] LevelsOf(Horizon horizon, IReadOnlyList<Clearing> clearings, int index)
    {
        double hours = horizon.PeriodLength.Hours;
        StoreTerms TermsIn(int period) => horizon.Periods[period].Bids[index].Store!;
        double Gain(int period) => -hours * clearings[period].Energy[index] * (clearings[period].Energy[index] < 0 ? TermsIn(period).ChargeEfficiency : 1 / TermsIn(period).DischargeEfficiency);

        // First the most that leaves room for all later charging.
        double[] levels = new double[clearings.Count];
        for (int period = levels.Length - 1; period >= 0; period--)
        {
            double brim = TermsIn(period).Energy - hours * TermsIn(period).ChargeEfficiency * clearings[period].ReserveDown[index];
            levels[period] = period + 1 < levels.Length ? Math.Min(brim, levels[period + 1] - Gain(period + 1)) : brim;
        }

        for (int period = 0; period < levels.Length; period++)
        {
            double before = period > 0 ? levels[period - 1] : horizon.Before![index].Level;
            levels[period] = Schedule.Tidy(Math.Max(Math.Min(levels[period], before + Gain(period) + hours * TermsIn(period).Inflow), 0));
        }

        return levels;
    }

    /// <summary>MW that trading adds to the level.</summary>
    public Linear Stored(int period) =>
        Store[period].Bid.Store!.ChargeEfficiency * Store[period].Charge - 1 / Store[period].Bid.Store!.DischargeEfficiency * Store[period].Steps[0];

    public bool DoesBoth(int period, LpSolution solution) => Math.Min(solution[Store[period].Steps[0]], solution[Store[period].Charge]) > Infeasibility.Visible;

    public void Load(CarriedState before)
    {
        foreach (var (period, offer) in Store.Offers.Index())
        {
            var terms = offer.Bid.Store!;
            double carried = period == 0 ? before.Level : 0;
            Levels[period].SetBounds(period == Store.Count - 1 ? terms.FinalLevel : 0, terms.Energy);
            _balances[period].SetBounds(carried, carried + terms.Inflow * Store.Period.Hours);
            _selling[period].SetTerms(offer.Steps[0] - offer.Bid.Quantity * Sells[period]);
            _buying[period].SetTerms(offer.Charge! + terms.ChargePower * Sells[period]);
            _buying[period].AtMost(terms.ChargePower);
            _brims[period]?.AtMost(terms.Energy);
        }
    }
}
