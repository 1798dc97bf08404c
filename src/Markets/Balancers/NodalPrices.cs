namespace Windfall.Markets.Balancers;

/// <summary>
/// The duals of a redispatch. Where they are not unique a solver may give any, up to the value of lost load, so this chooses.
/// </summary>
internal sealed class NodalPrices(Grid grid, PriceChoice choice) : IDisposable
{
    private const double Tolerance = BalancingOffer.Tolerance;

    private readonly BusRange[] _ranges = new BusRange[grid.Buses.Count];
    private ValidDuals? _duals;

    /// <param name="moves">By offer: an optimum with the same cost as <paramref name="optimum"/>.</param>
    /// <param name="prices">By bus: the optimum's duals, which are replaced.</param>
    public void Choose(LinearProgram program, RedispatchModel model, LpSolution optimum, double[] limits, double[] moves, double[] dayAhead, double[] prices)
    {
        if (IsDegenerate(program, model, optimum))
        {
            BusRange.Measure(model.OfferSpan, limits, [.. model.Moves.Select(move => optimum[move])], moves, choice, _ranges);
            (_duals ??= new(grid)).Nearest(_ranges, model.Network.Flows, optimum, dayAhead, prices);
        }
    }

    public void Dispose() => _duals?.Dispose();

    // A vertex has one basic variable a row, and its duals are unique if none of them is at a bound.
    private static bool IsDegenerate(LinearProgram program, RedispatchModel model, LpSolution optimum) =>
        CountInside(model.Moves, optimum) + CountInside(model.Network.Flows, optimum) != program.Rows.Length;

    private static int CountInside(IReadOnlyList<Variable> variables, LpSolution optimum)
    {
        int count = 0;
        for (int index = 0; index < variables.Count; index++)
        {
            double value = optimum[variables[index]];
            count += value > variables[index].Lower + Tolerance && value < variables[index].Upper - Tolerance ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Price differences over lines, less the rents of full lines, obey the law that flows do. Over a link they are its rent.
    /// </summary>
    private sealed class ValidDuals : IDisposable
    {
        private readonly LinearProgram _program = new();
        private readonly LinearExpression _distance = new();
        private readonly Variable[] _rents;
        private readonly (Variable Price, Variable Above, Variable Below, Row Target)[] _buses;

        public ValidDuals(Grid grid)
        {
            _buses = [.. grid.Buses.Select(_ =>
            {
                var (price, above, below) = (_program.AddFreeVariable(), _program.AddVariable(), _program.AddVariable());
                return (price, above, below, _program.AddRow(price - above + below));
            })];
            _rents = [.. grid.Branches.Select(_ => _program.AddVariable())];
            Row[] laws = [.. grid.Buses.Select(_ => _program.AddEqual(new LinearExpression(), 0))];
            foreach (var (branch, rent) in grid.Branches.Zip(_rents))
            {
                var difference = _buses[branch.To].Price - _buses[branch.From].Price - rent;
                if (branch.IsLink)
                {
                    _program.AddEqual(difference, 0);
                    continue;
                }

                laws[branch.From].Add(difference, 1 / branch.Reactance);
                laws[branch.To].Add(difference, -1 / branch.Reactance);
            }
        }

        /// <summary>Leaves the prices as they are if rounding leaves no valid ones.</summary>
        public void Nearest(BusRange[] ranges, IReadOnlyList<Variable> flows, LpSolution optimum, double[] dayAhead, double[] prices)
        {
            foreach (var (bus, (price, above, below, target)) in _buses.Index())
            {
                price.SetBounds(ranges[bus].Lowest, ranges[bus].Highest);
                target.Fix(ranges[bus].Target(dayAhead[bus]));
                _distance.Set(above, ranges[bus].Weight);
                _distance.Set(below, ranges[bus].Weight);
            }

            foreach (var (flow, rent) in flows.Zip(_rents))
            {
                rent.SetBounds(
                    optimum[flow] < flow.Lower + Tolerance ? double.NegativeInfinity : 0,
                    optimum[flow] > flow.Upper - Tolerance ? double.PositiveInfinity : 0);
            }

            if (_program.TryMinimize(_distance) is { } nearest)
            {
                for (int bus = 0; bus < prices.Length; bus++)
                {
                    prices[bus] = Schedule.Tidy(nearest[_buses[bus].Price]);
                }
            }
        }

        public void Dispose() => _program.Dispose();
    }
}
