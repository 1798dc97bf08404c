namespace Windfall.Markets.Formulations.Linking;

/// <summary>
/// Makes a model's on/off choices for an objective and leaves them fixed, so that what follows is a linear program. The
/// relaxation comes first, and a store's direction becomes a whole number only where it would otherwise charge and discharge at once.
/// </summary>
internal sealed class Choices
{
    private const double Fraction = 1e-9;

    private readonly LinearProgram _program;
    private readonly Links _links;
    private readonly (Variable Variable, double Lower, double Upper)[] _always;
    private readonly (StoreLevels Store, int Period)[] _directions;
    private readonly List<Variable> _wholeDirections = [];
    private double[]? _last;

    public Choices(LinearProgram program, Links links)
    {
        (_program, _links) = (program, links);
        _always = [.. links.Commitments.SelectMany(unit => (Variable[])[.. unit.On, .. unit.Starts, .. unit.Stops]).Concat(links.Blocks.Select(block => block.Accepted).OfType<Variable>())
            .Select(variable => (variable, variable.Lower, variable.Upper))];
        _directions = [.. links.Stores.SelectMany(store => store.Sells.Select((_, period) => (store, period)))];
    }

    /// <summary>Whether the program is anything but a linear one.</summary>
    public bool Any => _always.Length + _directions.Length > 0;

    /// <summary>The widest that was left by any search for this horizon.</summary>
    public double Gap { get; private set; }

    /// <summary>Of each search; see <see cref="WholeSearch.UsualWork"/>.</summary>
    public double MostWork { get; set; } = WholeSearch.UsualWork;

    /// <inheritdoc cref="ChoiceSearch.Implied"/>
    public IEnumerable<ImpliedRow> Implied { get; set; } = [];

    /// <summary>The most welfare or profit, within a share of offer costs.</summary>
    /// <param name="gap">By default the market's.</param>
    /// <returns>An optimum of the program as it is left, or null if there is no solution.</returns>
    public LpSolution? TryMaximize(Linear welfare, double? gap = null) => Optimize(new(new(welfare, Maximize: true), _links.OfferCost, gap ?? _links.Horizon.Settings.Gap));

    /// <summary>The least of something that is not welfare, within a share of itself.</summary>
    /// <inheritdoc cref="TryMaximize"/>
    public LpSolution? TryMinimize(Linear goal, double? gap = null) => Optimize(new(new(goal, Maximize: false), solution => solution[goal], gap ?? _links.Horizon.Settings.Gap));

    /// <summary>Holds every store to its direction in a solution, so that no other optimum does both. Call it within a scope of bounds.</summary>
    public void KeepDirections(LpSolution solution) => Array.ForEach(_directions, direction => Turn(direction, solution));

    /// <summary>Fixes the choices as an earlier search made them. The next search starts from that solution.</summary>
    public void Adopt(LpSolution solution)
    {
        Release();
        Array.ForEach(_always, choice => choice.Variable.Fix(Math.Round(solution[choice.Variable]) + 0.0));
        var whole = _wholeDirections.ToHashSet();
        Array.ForEach(Array.FindAll(_directions, entry => whole.Contains(entry.Store.Sells[entry.Period])), direction => Turn(direction, solution));
        _last = [.. solution.Values];
    }

    /// <summary>Frees every choice again, which leaves the relaxation.</summary>
    public void Release()
    {
        Array.ForEach(_always, choice => choice.Variable.SetBounds(choice.Lower, choice.Upper));
        Array.ForEach(_directions, direction => direction.Store.Sells[direction.Period].SetBounds(0, 1));
    }

    /// <summary>Begins another horizon.</summary>
    public void Forget()
    {
        _wholeDirections.Clear();
        (Gap, _last) = (0, null);
        Release();
    }

    private static void Turn((StoreLevels Store, int Period) direction, LpSolution solution)
    {
        var sells = direction.Store.Sells[direction.Period];
        if (sells.Lower < sells.Upper)
        {
            sells.Fix(solution[direction.Store.Stored(direction.Period)] > Schedule.Noise ? 0 : 1);
        }
    }

    private LpSolution? Optimize(Aim aim)
    {
        _links.Horizon.Cancellation.ThrowIfCancellationRequested();
        Release();
        if (_program.Solve(aim.Goal) is not { } relaxed)
        {
            return null;
        }

        while (Choose(aim, relaxed) is var (best, bound))
        {
            List<Variable> turned = [];
            var apart = WithoutOverlap(aim.Goal, best, turned);
            if (apart is not null && aim.GapOf(apart, best.Objective) == 0)
            {
                // Nothing was lost, so prices need not know of the directions.
                turned.ForEach(direction => direction.SetBounds(0, 1));
                return Keep(aim, turned.Count == 0 ? best : Optimality.Pair(_program, apart, best), bound);
            }

            _wholeDirections.AddRange(turned);
            if (apart is not null && _program.Engine == LpEngine.Highs && aim.IsMetBy(apart, bound))
            {
                return Keep(aim, apart, bound);
            }

            _last = apart?.Values.ToArray();
            Release();
        }

        return null;
    }

    private LpSolution Keep(Aim aim, LpSolution solution, double bound)
    {
        (Gap, _last) = (Math.Max(Gap, aim.GapOf(solution, bound)), Any ? solution.Values.ToArray() : null);
        return solution;
    }

    /// <summary>Fixes the direction wherever a store does both, until none does.</summary>
    private LpSolution? WithoutOverlap(Goal goal, LpSolution? solution, List<Variable> turned)
    {
        HashSet<(StoreLevels, int)> seen = [];
        while (solution is { } last
            && Array.FindAll(_directions, entry => entry.Store.DoesBoth(entry.Period, last) && seen.Add(entry)) is [_, ..] both)
        {
            Array.ForEach(both, direction => Turn(direction, last));
            turned.AddRange(both.Select(direction => direction.Store.Sells[direction.Period]));
            solution = _program.Solve(goal);
        }

        return solution;
    }

    private (LpSolution Best, double Bound)? Choose(Aim aim, LpSolution relaxed)
    {
        Variable[] whole = [.. _always.Select(choice => choice.Variable), .. _wholeDirections];
        var found = Array.TrueForAll(whole, choice => Math.Abs(relaxed[choice] - Math.Round(relaxed[choice])) <= Fraction)
            ? (relaxed, relaxed.Objective)
            : new ChoiceSearch(_program, _links.Horizon, aim, relaxed, whole, [.. Series()]) { Hint = _last, MostWork = MostWork, Implied = Implied }.Run();
        if (found is var (best, _))
        {
            Array.ForEach(whole, choice => choice.Fix(Math.Round(best[choice]) + 0.0));
        }

        return found;
    }

    private IEnumerable<Variable[]> Series() => _links.Commitments.Select(unit => unit.On)
        .Concat(_links.Blocks.Select(block => block.Accepted).OfType<Variable>().Concat(_wholeDirections).Select(choice => new[] { choice }));
}
