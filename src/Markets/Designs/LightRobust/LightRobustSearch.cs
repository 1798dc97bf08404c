using Windfall.Markets.Bids;
using Windfall.Markets.Designs.Blocks;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Designs.LightRobust;

/// <summary>The steps that all light robust designs take to a schedule: z*, ρ_max, and the least goal within the welfare bound.</summary>
internal sealed class LightRobustSearch(MarketModel model, ExposureBlock exposure, Linear goal)
{
    private readonly LinearProgram _program = model.Program;
    private readonly Row _welfareBound = model.Program.AddRow(model.Welfare);

    // Each problem keeps a basis of its own, since the next scenario's optimum is close to it.
    private readonly WarmStart _nominal = new(reusesValues: true), _firm = new(reusesValues: true), _goal = new(reusesValues: true), _tieBreak = new(reusesValues: true);
    private readonly WarmStart _leastExposure = new(), _safest = new(), _goalAtNominal = new();
    private int _welfareVersion;

    /// <returns>Null if the market is infeasible. The solution holds until the next run.</returns>
    public (Conservativeness Rho, LpSolution Chosen, double[][] Yardsticks)? Run()
    {
        if (_welfareVersion != model.Welfare.Version)
        {
            _welfareBound.SetTerms(model.Welfare);
            _welfareVersion = model.Welfare.Version;
        }

        if (_program.TryMaximize(model.Welfare, _nominal) is not { } nominal)
        {
            return null;
        }

        var safest = nominal[exposure.Total] > Schedule.Noise ? Safest() : nominal;
        var rho = Conservativeness.Between(model.Market, nominal.Objective, safest.Objective);
        double[][] yardsticks = model.Market.Bids.HasSteppedDemand() ? [model.Offers.Read(nominal).Energy, model.Offers.Read(safest).Energy] : [];
        return (rho, goal == exposure.Total && rho.Budget == rho.Span ? safest : LeastGoal(nominal, rho.Budget), yardsticks);
    }

    /// <summary>The most welfare at the least exposure, which is usually none.</summary>
    private LpSolution Safest()
    {
        using (_program.Temporarily())
        {
            exposure.Forbid();
            if (_program.TryMaximize(model.Welfare, _firm) is { } firm)
            {
                return firm;
            }
        }

        using var scope = _program.Temporarily();
        _program.KeepOptimal(exposure.Total, _program.Minimize(exposure.Total, _leastExposure));
        return _program.Maximize(model.Welfare, _safest);
    }

    /// <summary>The least goal for welfare ≥ z* − budget. Among equal optima it takes the most welfare, then the least exposure.</summary>
    private LpSolution LeastGoal(LpSolution nominal, double budget)
    {
        using var scope = _program.Temporarily();
        _welfareBound.AtLeast(nominal.Objective - budget);
        var (objective, best) = (goal, budget > 0 ? _program.TryMinimize(goal, _goal) : null);
        if (best is null)
        {
            // There is no budget, or so little that rounding swallows it.
            _welfareBound.Relax();
            _program.KeepOptimal(model.Welfare, nominal);
            best = _program.Minimize(goal, _goalAtNominal);
        }
        else if (Math.Abs(best.Dual(_welfareBound)) <= LinearProgram.LeastPrice)
        {
            // A bound with a price binds in every optimum, so only without one can welfare still differ.
            _program.KeepOptimal(goal, best);
            (objective, best) = (model.Welfare, _program.Maximize(model.Welfare, _tieBreak));
        }

        if (!exposure.IsOverstated(best))
        {
            return best;
        }

        _program.KeepOptimal(objective, best);
        return _program.Minimize(exposure.Total);
    }
}
