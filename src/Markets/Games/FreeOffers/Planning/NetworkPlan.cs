namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>
/// Solves a <see cref="PriceMakerModel"/>. Sampled ranges of prices give a good plan quickly. A proof then starts from the widest
/// ranges, and narrows them to where a better plan could lie.
/// </summary>
internal sealed class NetworkPlan(FirmsMarket market, ShiftFactors factors, CancellationToken cancellation)
{
    // Simplex steps times the size of the program.
    private const double WorkOfSearch = 1e7;
    private const double WorkOfProof = 2e8;

    private const int MostNarrowings = 4;

    /// <summary>Narrowing goes on while it leaves less than this share of the choices.</summary>
    private const double WorthNarrowing = 0.85;

    private const int FewChoices = 40;

    /// <summary>Of the profit.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>Added to a range for the solver's rounding. It is less than <see cref="Staircase.Snap"/>.</summary>
    private const double Margin = 5e-5;

    private readonly List<OfferPlan> _plans = [];

    /// <summary>Of the best plan.</summary>
    private double _profit = double.NegativeInfinity;

    /// <summary>Whether the last model's plan earns less than the model said.</summary>
    private bool _hasPromisedTooMuch;

    private double Slack => double.IsFinite(_profit) ? Tolerance * (1 + Math.Abs(_profit)) : 1e-3;

    /// <param name="proves">Whether to go on beyond the sampled ranges.</param>
    public BestPlans Find(RandomStream random, bool proves)
    {
        if (PriceRanges.Sampled(market, random) is { } sampled)
        {
            Solve(sampled, WorkOfSearch);
        }

        double? bound = proves ? Prove() : null;
        return new([.. _plans], bound);
    }

    /// <summary>False only if it is proven that no offers leave demand above the cap unserved.</summary>
    public bool MayShed()
    {
        using var model = new PriceMakerModel(market, factors, PriceRanges.Widest(market));
        var search = new WholeSearch(model.Program, new(model.Unserved, Maximize: true), model.Choices)
        {
            Cutoff = PriceTraders.Nudge,
            Enough = 2 * PriceTraders.Nudge,
            MostWork = WorkOfProof,
            Cancellation = cancellation,
        };
        return search.Run().Bound > 2 * PriceTraders.Nudge;
    }

    private double? Prove()
    {
        var ranges = PriceRanges.Widest(market);
        int choicesBefore = int.MaxValue;
        for (int round = 0; ; round++)
        {
            using var model = new PriceMakerModel(market, factors, ranges);
            bool isWorthIt = model.Choices.Count > FewChoices && model.Choices.Count < WorthNarrowing * choicesBefore;
            if (round == MostNarrowings || (round > 0 && !isWorthIt) || Narrowed(model) is not { } narrower)
            {
                double bound = Math.Max(Solve(ranges, WorkOfProof), _profit);
                return double.IsFinite(bound) && _plans.Count > 0 ? bound : null;
            }

            choicesBefore = model.Choices.Count;
            ranges = narrower;
        }
    }

    /// <returns>A bound on the profit within these ranges.</returns>
    private double Solve(PriceRanges ranges, double work)
    {
        using var model = new PriceMakerModel(market, factors, ranges);
        double bound = Solve(model, work);
        bool mayPassCap = market.Members.Any(member => member.IsFree && ranges.OfBuses[member.Bus].High > market.Cap);
        if (!mayPassCap || !_hasPromisedTooMuch)
        {
            return bound;
        }

        using var finer = new PriceMakerModel(market, factors, ranges, cutsEachPrice: true);
        return Math.Min(bound, Solve(finer, work));
    }

    private double Solve(PriceMakerModel model, double work)
    {
        var search = new WholeSearch(model.Program, new(model.Profit, Maximize: true), model.Choices)
        {
            Cutoff = _plans.Count == 0 ? null : _profit + Slack,
            Tolerance = Slack,
            MostWork = work,
            Restarts = false,
            Cancellation = cancellation,
        };
        var found = model.Choices.Count > 0 ? search.Run() : new([], double.NegativeInfinity, IsFinished: true);
        if (found.Values is { } values)
        {
            Keep(model, values);
        }

        return found.Bound;
    }

    /// <summary>A choice that is whole to six digits can still move a price by a cent, so the rest is solved again.</summary>
    private void Keep(PriceMakerModel model, double[] values)
    {
        foreach (var choice in model.Choices)
        {
            choice.Fix(Math.Round(values[choice.Index]));
        }

        if (model.Program.TryMaximize(model.Profit) is not { } exact)
        {
            return;
        }

        var plan = model.Read(exact);
        double profit = market.Profit(plan);
        _hasPromisedTooMuch = exact.Objective > profit + Slack;
        _profit = Math.Max(_profit, profit);
        _plans.Add(plan);
    }

    /// <summary>To what the model allows without whole numbers, at no less than the best profit. Null if it allows nothing.</summary>
    private PriceRanges? Narrowed(PriceMakerModel model)
    {
        using var scope = model.Program.Temporarily();
        model.Program.AddRow(model.Profit).AtLeast(_profit - Slack);
        if (model.Program.TryMaximize(model.Profit) is null)
        {
            return null;
        }

        ValueRange[] ofLines = Array.ConvertAll(model.Lines, line => line is null ? default : Narrowed(model.Program, line));
        return new(Array.ConvertAll(model.Buses, bus => Narrowed(model.Program, bus)), ofLines);
    }

    private ValueRange Narrowed(LinearProgram program, Staircase answer)
    {
        var prices = answer.PricesOf(RangeOf(program, answer.Quantity));
        return answer.Snapped(RangeOf(program, answer.Price with { Range = prices }));
    }

    private ValueRange RangeOf(LinearProgram program, Ranged figure)
    {
        cancellation.ThrowIfCancellationRequested();
        if (figure.Range.Width == 0)
        {
            return figure.Range;
        }

        double low = program.TryMinimize(figure.Value)?.Objective - Margin ?? figure.Range.Low;
        double high = program.TryMaximize(figure.Value)?.Objective + Margin ?? figure.Range.High;
        return new ValueRange(low, high).Within(figure.Range);
    }
}
