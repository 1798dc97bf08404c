namespace Windfall.Markets.Designs.LightRobust;

/// <summary>The steps that all light robust designs take to a schedule: z*, ρ_max, and the least goal within the welfare bound.</summary>
internal sealed class LightRobustSearch(MarketModel model, Exposure[] exposures, Linear exposure, Linear goal)
{
    private readonly LinearProgram _program = model.Program;
    private readonly Row _welfareBound = model.Program.AddRow(model.Welfare);

    private readonly Problem _nominal = new(model.Program), _assured = new(model.Program), _leastGoal = new(model.Program), _tieBreak = new(model.Program);
    private readonly Problem _leastExposure = new(model.Program, reusesValues: false), _safest = new(model.Program, reusesValues: false), _goalAtNominal = new(model.Program, reusesValues: false);
    private LightRobustChoices? _choices;
    private int _welfareVersion;

    /// <returns>Null if the market is infeasible. The solution holds until the next run.</returns>
    public (Conservativeness Rho, LpSolution Chosen, double[][][]? Yardsticks)? Run()
    {
        if (_welfareVersion != model.Welfare.Version)
        {
            _welfareBound.SetTerms(model.Welfare);
            _welfareVersion = model.Welfare.Version;
        }

        if (model.Links?.Choices is { Any: true } choices)
        {
            return RunWith(choices);
        }

        if (_nominal.TryMaximize(model.Welfare) is not { } nominal)
        {
            return null;
        }

        var safest = nominal[exposure] > Schedule.Noise ? Safest() : nominal;
        var rho = Conservativeness.Between(model.Horizon.Periods[0], nominal.Objective, safest.Objective);
        var yardsticks = Yardsticks(nominal, safest);
        return (rho, goal == exposure && rho.Budget == rho.Span ? safest : LeastGoal(nominal, rho.Budget), yardsticks);
    }

    /// <summary>Once the choices are made, the last step is taken again without slack.</summary>
    private (Conservativeness Rho, LpSolution Chosen, double[][][]? Yardsticks)? RunWith(Choices choices)
    {
        if ((_choices ??= new(model, choices, exposures, exposure, goal, _welfareBound)).Run() is not var (rho, nominal, safest, chosen))
        {
            return null;
        }

        using var scope = _program.Temporarily();
        choices.KeepDirections(chosen);
        if (goal == exposure && rho.Budget == rho.Span)
        {
            return (rho, Safest(), Yardsticks(nominal, safest));
        }

        var top = _program.Maximize(model.Welfare);
        return (rho, LeastGoal(top, Conservativeness.Between(rho.Market, top.Objective, nominal.Objective - rho.Budget).Span), Yardsticks(nominal, safest));
    }

    private double[][][]? Yardsticks(LpSolution nominal, LpSolution safest) => Array.Exists(model.Horizon.Periods, market => market.Bids.HasSteppedDemand())
        ? Array.ConvertAll(model.Periods, period => (double[][])[period.Offers.Read(nominal).Energy, period.Offers.Read(safest).Energy])
        : null;

    /// <summary>The most welfare at the least exposure, which is usually none.</summary>
    private LpSolution Safest()
    {
        using (_program.Temporarily())
        {
            Array.ForEach(exposures, period => period.Forbid());
            if (_assured.TryMaximize(model.Welfare) is { } assured)
            {
                return assured;
            }
        }

        using var scope = _program.Temporarily();
        _program.KeepOptimal(exposure, _leastExposure.Minimize(exposure));
        return _safest.Maximize(model.Welfare);
    }

    /// <summary>The least goal for welfare ≥ z* − budget. Among equal optima it takes the most welfare, then the least exposure.</summary>
    private LpSolution LeastGoal(LpSolution nominal, double budget)
    {
        using var scope = _program.Temporarily();
        _welfareBound.AtLeast(nominal.Objective - budget);
        var (objective, best) = (goal, budget > 0 ? _leastGoal.TryMinimize(goal) : null);
        if (best is null)
        {
            // There is no budget, or so little that rounding swallows it.
            _welfareBound.Relax();
            _program.KeepOptimal(model.Welfare, nominal);
            best = _goalAtNominal.Minimize(goal);
        }
        else if (Math.Abs(best.Dual(_welfareBound)) <= LinearProgram.LeastPrice)
        {
            // A bound with a price binds in every optimum, so only without one can welfare still differ.
            _program.KeepOptimal(goal, best);
            (objective, best) = (model.Welfare, _tieBreak.Maximize(model.Welfare));
        }

        if (!Array.Exists(exposures, period => period.IsOverstated(best)))
        {
            return best;
        }

        _program.KeepOptimal(objective, best);
        return _program.Minimize(exposure);
    }
}
