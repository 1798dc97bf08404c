namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Follows one period's market as some offers' prices rise, and pays for each change of schedule rather than for each step. The
/// cost of a schedule is straight in the markup, so one that is best at two steps is best between them, and two that differ change
/// places where their costs cross (Eisner and Severance, 1976).
/// </summary>
internal sealed class MarkupScanner
{
    /// <summary>MW. Schedules that differ by less are the same.</summary>
    private const double Rounding = 1e-6;

    private readonly LeverScan _scan;
    private readonly MarketHour _from;
    private readonly Bid[] _trueBids;
    private readonly Func<MarketHour, Clearing> _clear;

    /// <summary>The bids that change, and by how much over the whole scan.</summary>
    private readonly (int Index, double Rise)[] _moved;
    private readonly double _largestRise;
    private readonly List<Sample> _samples = [];

    /// <param name="to">It differs from the first market only in some bids' prices.</param>
    public MarkupScanner(LeverScan scan, MarketHour from, MarketHour to, Bid[] trueBids, Func<MarketHour, Clearing> clear)
    {
        _scan = scan;
        _from = from;
        _trueBids = trueBids;
        _clear = clear;
        var rises = from.Bids.Select((bid, index) => (Index: index, Rise: to.Bids[index].Price - bid.Price));
        _moved = [.. rises.Where(bid => bid.Rise != 0)];
        _largestRise = _moved.Select(bid => Math.Abs(bid.Rise)).DefaultIfEmpty().Max();
    }

    /// <summary>The steps that had to be cleared, in order.</summary>
    public IEnumerable<ClearedTrial> Scan(TableTrial trial)
    {
        var first = SampleAt(step: 0);
        var last = SampleAt(LeverScan.Steps, mayEqual: first);
        _samples.Add(first);
        Fill(first, last, bisects: false);
        _samples.Add(last);
        return _samples.Select((sample, place) =>
        {
            int before = _samples[Math.Max(place - 1, 0)].Step;
            int after = _samples[Math.Min(place + 1, _samples.Count - 1)].Step;
            return new ClearedTrial(trial with { Point = new(before, sample.Step, after) }, sample.Market, sample.Clearing);
        });
    }

    private static Bid Repriced(Bid bid, double change) =>
        bid with { Price = bid.Price + change, Steps = bid.Steps?.Cheapest(bid.Quantity, price => price + change) };

    /// <param name="bisects">Whether the last crossing lay at an edge. If this one does too, the design minimises something else.</param>
    private void Fill(Sample low, Sample high, bool bisects)
    {
        double lost = low.Slope - high.Slope;
        if (high.Step - low.Step <= 1 || Math.Abs(lost) <= Rounding * _largestRise || Slack(low, high) <= _scan.Tolerance)
        {
            return;
        }

        double crossing = Math.Floor((ExtraCost(low.Clearing, high.Clearing) / lost + _scan.Offset) * LeverScan.Steps);
        bool isAtEdge = crossing <= low.Step || crossing >= high.Step;
        var middle = SampleAt(isAtEdge && bisects ? (low.Step + high.Step) / 2 : (int)Math.Clamp(crossing, low.Step + 1, high.Step - 1));
        Fill(low, middle, isAtEdge);
        _samples.Add(middle);
        Fill(middle, high, isAtEdge);
    }

    /// <summary>
    /// Profit rises no faster than if all that is sold set the price, and falls by no more than the margin on what is lost.
    /// </summary>
    private double Slack(Sample low, Sample high)
    {
        double rising = Math.Max(Math.Abs(low.Slope), Math.Abs(high.Slope)) * (high.Step - low.Step) / LeverScan.Steps;
        double MarginOf(Sample sample) => _moved.Max(bid => Math.Abs(sample.Market.Bids[bid.Index].Price - _trueBids[bid.Index].Price));
        double falling = Math.Max(MarginOf(low), MarginOf(high)) * Math.Abs(low.Slope - high.Slope) / _largestRise;
        return Math.Min(rising, falling);
    }

    /// <summary>What the second schedule costs more than the first, at the prices of the scan's start.</summary>
    private double ExtraCost(Clearing first, Clearing second)
    {
        double extra = 0;
        var bids = _from.Bids.Span();
        for (int index = 0; index < bids.Length; index++)
        {
            var bid = bids[index];
            if (second.Energy[index] != first.Energy[index])
            {
                extra += bid.Sign * (bid.AreaUpTo(second.Energy[index]) - bid.AreaUpTo(first.Energy[index]));
            }

            extra += bid.ReserveUpPrice * (second.ReserveUp[index] - first.ReserveUp[index]);
            extra += bid.ReserveDownPrice * (second.ReserveDown[index] - first.ReserveDown[index]);
        }

        return extra;
    }

    private Sample SampleAt(int step, Sample? mayEqual = null)
    {
        var bids = _from.Bids.Span().ToArray();
        foreach (var (index, rise) in _moved)
        {
            bids[index] = step == 0 ? bids[index] : Repriced(bids[index], _scan.ShareAt(step) * rise);
        }

        var market = _from with { Bids = bids };
        bool isUnchanged = mayEqual is not null
            && UnchangedClearing.Holds(mayEqual.Market, mayEqual.Clearing, market, Array.ConvertAll(_moved, bid => bid.Index));
        var clearing = isUnchanged ? mayEqual!.Clearing : _clear(market);
        return new(step, market, clearing, _moved.Sum(bid => bids[bid.Index].Sign * clearing.Energy[bid.Index] * bid.Rise));
    }

    /// <param name="Slope">How much dearer its schedule becomes over the whole scan.</param>
    private sealed record Sample(int Step, MarketHour Market, Clearing Clearing, double Slope);
}
