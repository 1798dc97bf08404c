namespace Windfall.Markets.Formulations.Reserves;

/// <summary>Both reserve products: what is held must equal the fixed requirement plus any need that the design works out.</summary>
internal sealed class ReserveRequirement(PeriodModel model, bool withFixedPart, Linear? needUp, Linear? needDown) : IPiece
{
    public ProductRequirement Up { get; } = new(model.Program, model.Welfare, model.Offers.TotalUp - needUp);

    public ProductRequirement Down { get; } = new(model.Program, model.Welfare, model.Offers.TotalDown - needDown);

    public ProductRequirement this[ReserveProduct product] => product == ReserveProduct.ReserveUp ? Up : Down;

    /// <summary>Requires what the model's market asks for.</summary>
    public void Load()
    {
        Up.Load(withFixedPart ? model.Market.RequiredUp : 0, model.Market.Settings.ReserveShortfallPrice, needUp is not null);
        Down.Load(withFixedPart ? model.Market.RequiredDown : 0, model.Market.Settings.ReserveShortfallPrice, needDown is not null);
    }

    public ReserveShortfall Shortfall(LpSolution solution) => new(Schedule.Tidy(solution[Up.Shortfall]), Schedule.Tidy(solution[Down.Shortfall]));

    /// <summary>Why the program is infeasible: energy, one product whatever the other does, or the two together.</summary>
    public ClearingException Infeasible()
    {
        using var scope = model.Program.Temporarily();
        AllowShortfall();
        if (model.Program.TryMinimize(Up.Shortfall + Down.Shortfall) is not { } together)
        {
            return model.Infeasible();
        }

        List<string> causes =
        [
            .. from product in Enum.GetValues<ReserveProduct>()
               let missing = model.Program.Minimize(this[product].Shortfall).Objective
               where missing > Infeasibility.Visible
               select Infeasibility.OfReserve(product, missing, Need(product)),
        ];
        double missingTogether = together.Objective;
        string cause = causes.Count > 0
            ? string.Join(", and ", causes)
            : "up and down reserve can each be met, but not both" + (missingTogether > 0 ? $": together they are {Infeasibility.Megawatts(missingTogether)} short" : "");
        return new(WithAdvice(cause));
    }

    public void AllowShortfall()
    {
        Up.Shortfall.SetBounds(0, double.PositiveInfinity);
        Down.Shortfall.SetBounds(0, double.PositiveInfinity);
    }

    /// <summary>What a solution misses. Null if nothing.</summary>
    public string? Explain(LpSolution solution) => Array.FindAll(Enum.GetValues<ReserveProduct>(), product => solution[this[product].Shortfall] > Infeasibility.Visible) is [_, ..] missed
        ? WithAdvice(string.Join(", and ", missed.Select(product => Infeasibility.OfReserve(product, solution[this[product].Shortfall], Need(product)))))
        : null;

    private string WithAdvice(string cause) => $"{cause}; {(needUp is null ? "" : "declare narrower ranges, ")}{Infeasibility.ShortfallAdvice}";

    private string Need(ReserveProduct product)
    {
        const string Ranges = "what the farms' ranges call for";
        string requirement = Infeasibility.Requirement(product, this[product].Required);
        return needUp is null ? requirement : this[product].Required == 0 ? Ranges : $"{Ranges} plus {requirement}";
    }
}
