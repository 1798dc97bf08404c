namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>
/// Finds reserve prices at which a firm that ignores the bands meets them all the same. With ΣRU fixed at T, whose dual
/// is the price π, an equilibrium is a zero of clamp(π, T − band_high × Q, T − band_low × Q).
/// </summary>
internal sealed class EquilibriumSearch
{
    private const int StepsAcrossRange = 200;
    private const int MostBisections = 60;
    private const double Zero = 1e-7;

    private readonly RiskAverseModel _model;
    private readonly MarketSettings _settings;
    private readonly Row _up;
    private readonly Row _down;
    private readonly Row _requirement;
    private readonly Linear _distance;
    private readonly Variable[] _misses;
    private readonly double _largestRequirement;

    public EquilibriumSearch(RiskAverseModel model, MarketSettings settings)
    {
        (_model, _settings) = (model, settings);
        _up = Program.AddRow(model.Offers.TotalUp);
        _down = Program.AddRow(model.Offers.TotalDown);
        _misses = [Program.AddVariable(), Program.AddVariable()];
        _requirement = Program.AddRow(model.Requirement - _misses[0] + _misses[1]);
        _distance = Linear.Sum(_misses);
        _largestRequirement = model.Offers.All.Sum(offer => model.FactorOf(offer.Bid) * offer.Bid.Quantity);
    }

    private LinearProgram Program => _model.Program;

    /// <summary>Walks outwards from a total of up reserve, both ways in turn, until the mismatch changes sign.</summary>
    /// <returns>Null if it never does.</returns>
    public RiskAverseSolution? NearestTo(double start)
    {
        var (least, most) = FeasibleTotals();
        double step = (most - least) / StepsAcrossRange;
        if (RespondTo(start) is not { } origin)
        {
            return null;
        }

        if (Math.Abs(Mismatch(origin)) <= Zero)
        {
            return Conclude(origin);
        }

        using var downwards = Walk(origin, start, least, -step).GetEnumerator();
        using var upwards = Walk(origin, start, most, step).GetEnumerator();
        for (bool walking = true; walking;)
        {
            IEnumerator<LpSolution?>[] walks = [.. new[] { downwards, upwards }.Where(walk => walk.MoveNext())];
            if (walks.Select(walk => walk.Current).OfType<LpSolution>().MinBy(found => Math.Abs(found[_up] - start)) is { } nearest)
            {
                return Conclude(nearest);
            }

            walking = walks.Length > 0;
        }

        return null;
    }

    private (double Least, double Most) FeasibleTotals()
    {
        var (up, down) = (_model.Offers.TotalUp, _model.Offers.TotalDown);
        Row floor = Program.AddRow(down - _settings.DownShareMin * up), ceiling = Program.AddRow(down - up);
        using var scope = Program.Temporarily();
        floor.AtLeast(0);
        ceiling.AtMost(0);
        return (Program.Minimize(up).Objective, Program.Maximize(up).Objective);
    }

    /// <summary>For each step, the equilibrium that it passed, if any.</summary>
    private IEnumerable<LpSolution?> Walk(LpSolution origin, double start, double end, double step)
    {
        int steps = Math.Abs(step) < Zero ? 0 : Math.Max((int)Math.Ceiling((end - start) / step), 0);
        var responses = Enumerable.Range(1, steps).Select(count => RespondTo(count < steps ? start + count * step : end))
            .Concat(Enumerable.Repeat(end, 1).Select(total => RespondBeyond(total, upwards: !double.IsNegative(step))));
        var last = origin;
        foreach (var next in responses.OfType<LpSolution>())
        {
            yield return Crosses(last, next) ? Bisect(last, next) : null;
            last = next;
        }
    }

    /// <summary>The firm's best schedule with this total of up reserve.</summary>
    private LpSolution? RespondTo(double total) => Respond(total, total, total);

    /// <summary>Where the firm can hold no more reserve, or no less, the price may move further without changing its choice.</summary>
    private LpSolution? RespondBeyond(double total, bool upwards) =>
        Respond(total, upwards ? total : double.NegativeInfinity, upwards ? double.PositiveInfinity : total) is { } response
        && Math.Abs(response[_up] - total) <= Zero ? response : null;

    private LpSolution? Respond(double total, double least, double most)
    {
        _up.SetBounds(least, most);
        _down.SetBounds(_settings.DownShareMin * total, total);
        if (_model.Welfare.TryMaximize() is not { } optimum)
        {
            return null;
        }

        // Where the firm is indifferent, it may as well choose the requirement that suits the price.
        double price = PriceOf(_up, optimum);
        double smallest = total / Math.Max(_settings.BandHigh, double.Epsilon), largest = total / Math.Max(_settings.BandLow, double.Epsilon);
        double wanted = price > Zero ? largest : price < -Zero ? smallest : Math.Min(Math.Max(optimum[_model.Requirement], smallest), largest);
        if (Math.Abs(wanted - optimum[_model.Requirement]) < Schedule.Noise)
        {
            return optimum;
        }

        using var scope = Program.Temporarily();
        _model.Welfare.KeepOptimal(optimum);
        _requirement.Fix(Math.Min(wanted, _largestRequirement));
        return Optimality.Pair(Program, Program.TryMinimize(_distance) ?? optimum, optimum);
    }

    private static double PriceOf(Row row, LpSolution point) => Schedule.Tidy(-point.Dual(row));

    private double Mismatch(LpSolution point) => Mismatch(PriceOf(_up, point), point[_up], point[_model.Requirement]);

    private double Mismatch(double price, double total, double requirement) =>
        Math.Min(Math.Max(price, total - _settings.BandHigh * requirement), total - _settings.BandLow * requirement);

    private bool Crosses(LpSolution near, LpSolution far) => Math.Sign(Mismatch(near)) * Mismatch(far) <= Zero;

    // The mismatch jumps where the price does. Both sides of a jump are optimal there, and so is every blend of them.
    private LpSolution Bisect(LpSolution near, LpSolution far)
    {
        for (int count = 0; ; count++)
        {
            var blend = ZeroBetween(near, far);
            bool isNearest = Math.Abs(Mismatch(far)) > Zero || Math.Abs(far[_up] - near[_up]) < 1e-4;
            if ((isNearest && Residual(blend) <= Zero) || count == MostBisections || RespondTo((near[_up] + far[_up]) / 2) is not { } middle)
            {
                return blend;
            }

            (near, far) = Crosses(near, middle) ? (near, middle) : (middle, far);
        }
    }

    private LpSolution ZeroBetween(LpSolution near, LpSolution far)
    {
        var (from, to) = (Figures(near), Figures(far));
        double sign = Math.Sign(Mismatch(near)), low = 0, high = 1;
        for (int count = 0; count < MostBisections; count++)
        {
            double way = (low + high) / 2;
            double mismatch = Mismatch(
                double.Lerp(from.Price, to.Price, way), double.Lerp(from.Total, to.Total, way), double.Lerp(from.Requirement, to.Requirement, way));
            (low, high) = sign * mismatch > 0 ? (way, high) : (low, way);
        }

        return Optimality.Blend(near, far, high);
    }

    private (double Price, double Total, double Requirement) Figures(LpSolution point) => (PriceOf(_up, point), point[_up], point[_model.Requirement]);

    // With the bands as plain bounds at the point's own Q and ΣRU, the program's optimality conditions are the equilibrium's.
    private double Residual(LpSolution point)
    {
        double requirement = point[_model.Requirement], total = point[_up];
        _up.SetBounds(_settings.BandLow * requirement, _settings.BandHigh * requirement);
        _down.SetBounds(_settings.DownShareMin * total, total);
        return _model.ResidualAt(point);
    }

    private RiskAverseSolution Conclude(LpSolution equilibrium)
    {
        _up.Fix(equilibrium[_up]);
        _down.SetBounds(_settings.DownShareMin * equilibrium[_up], equilibrium[_up]);
        Array.ForEach(_misses, miss => miss.Fix(0));
        _requirement.Fix(equilibrium[_model.Requirement]);
        var point = _model.ShareTies(equilibrium);
        Array.ForEach(_misses, miss => miss.SetBounds(0, double.PositiveInfinity));
        _requirement.Relax();
        return new(point, PriceOf(_up, point), PriceOf(_down, point), Residual(point));
    }
}
