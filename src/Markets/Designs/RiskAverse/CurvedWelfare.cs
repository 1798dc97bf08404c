namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>
/// Welfare that is linear but for the area under one sloped demand. It is maximised exactly with linear programs, in
/// which that demand bids a flat price.
/// </summary>
internal sealed class CurvedWelfare
{
    private const int MostSolves = 200;

    private readonly LinearProgram _program;
    private readonly LinearExpression _linear;
    private readonly (Bid Bid, Variable Accepted)? _sloped;
    private double? _lastPrice;

    public CurvedWelfare(LinearProgram program, LinearExpression linear, IReadOnlyList<Bid> bids, OfferSet offers)
    {
        (_program, _linear) = (program, linear);
        _sloped = bids.Index().Where(entry => entry.Item.Slope > 0).ToList() switch
        {
            [] => null,
            [var (index, bid)] => (bid, offers[index].Steps[0]),
            _ => throw new ClearingException("the risk-averse designs allow at most one demand with a slope"),
        };
    }

    public double At(LpSolution point) =>
        point[GradientAt(point)] + (_sloped is var (bid, accepted) ? bid.Slope * point[accepted] * point[accepted] / 2 : 0);

    public double ResidualAt(LpSolution point) => Optimality.Residual(_program, GradientAt(point), point);

    /// <summary>Leaves only the points that are as good as this optimum.</summary>
    public void KeepOptimal(LpSolution optimum)
    {
        _program.KeepOptimal(GradientAt(optimum), optimum);
        if (_sloped is var (_, accepted))
        {
            accepted.Fix(optimum[accepted]);
        }

        Optimality.Admit(_program, optimum);
    }

    /// <summary>
    /// Keeps one solution on each side of the demand curve, blends them to the best demand, and solves again at that demand's
    /// price until nothing improves on the blend.
    /// </summary>
    /// <returns>Null if the program is infeasible.</returns>
    public LpSolution? TryMaximize()
    {
        if (_sloped is not var (bid, accepted))
        {
            return _program.TryMaximize(_linear);
        }

        LpSolution? under = null, over = null, blend = null;
        double price = _lastPrice ?? bid.Price - bid.Slope * bid.Quantity / 2;
        for (int solves = 0; solves < MostSolves; solves++)
        {
            _linear.Set(accepted, price);
            if (_program.TryMaximize(_linear) is not { } vertex)
            {
                return null;
            }

            if (blend is not null && Advantage(vertex, blend) <= 1e-9 + 1e-14 * Math.Abs(vertex.Objective))
            {
                _lastPrice = price;
                return Optimality.Pair(_program, blend, vertex);
            }

            (under, over) = PriceAt(bid, vertex[accepted]) >= price ? (vertex, over) : (under, vertex);
            blend = under is null || over is null ? vertex : BestBetween(under, over, bid, accepted);
            price = PriceAt(bid, blend[accepted]);
        }

        throw new ClearingException("the search for the energy price did not settle; look for prices or quantities of extreme size");
    }

    private static double PriceAt(Bid bid, double demand) => bid.Price - bid.Slope * demand;

    private LinearExpression GradientAt(LpSolution point)
    {
        if (_sloped is var (bid, accepted))
        {
            _linear.Set(accepted, PriceAt(bid, point[accepted]));
        }

        return _linear;
    }

    private double Advantage(LpSolution one, LpSolution other) => one[_linear] - other[_linear];

    private LpSolution BestBetween(LpSolution under, LpSolution over, Bid bid, Variable accepted)
    {
        GradientAt(under);
        double width = over[accepted] - under[accepted], gain = Advantage(over, under), curvature = bid.Slope * width * width;
        return Optimality.Blend(under, over, gain <= 0 ? 0 : gain >= curvature ? 1 : gain / curvature);
    }
}
