using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Tests.Designs.Linked;

/// <summary>A day on one node with every on/off choice given, written straight from the rules with none of the formulations.</summary>
internal sealed class PlainDay(Horizon day, bool withReserve) : IDisposable
{
    private readonly LinearProgram _program = new(LpEngine.PlainGlop);
    private readonly LinearExpression _welfare = new();
    private readonly List<(Variable Energy, Variable Up, Variable Down)[]> _bids = [];
    private readonly Dictionary<int, Variable> _ratios = [];
    private double _fixedCosts;

    private double Hours => day.PeriodLength.Hours;

    /// <summary>Null if no pattern is feasible.</summary>
    public static double? BestWelfare(Horizon day, bool withReserve)
    {
        IEnumerable<bool[][]> patterns = [[]];
        foreach (var (index, bid) in day.Periods[0].Bids.Index())
        {
            int bits = bid.Block is not null ? 1 : bid.Store is not null || bid.Unit is { IsCommitted: true } ? day.Periods.Length : 0;
            var own = Enumerable.Range(0, 1 << bits).Select(mask => day.Periods.Select((_, period) => (mask >> (bits == 1 ? 0 : period) & 1) == 0).ToArray())
                .Where(on => CostOfPattern(day, index, on) is not null).ToList();
            patterns = [.. from others in patterns from pattern in own select (bool[][])[.. others, pattern]];
        }

        return patterns.Max(pattern => Welfare(day, withReserve, pattern, null));
    }

    /// <summary>The welfare of a schedule. Null if it breaks a rule.</summary>
    public static double? WelfareOf(Horizon day, Clearing[] cleared) => Welfare(
        day,
        withReserve: false,
        [.. day.Periods[0].Bids.Select((bid, index) => Array.ConvertAll(cleared, clearing =>
            bid.Store is not null ? clearing.Energy[index] >= 0 : bid.Block is not null ? clearing.Horizon.Ratios[index] > 0 : clearing.On?[index] != false))],
        cleared);

    public void Dispose() => _program.Dispose();

    private static double? Welfare(Horizon day, bool withReserve, bool[][] pattern, Clearing[] cleared)
    {
        using var plain = new PlainDay(day, withReserve);
        return plain.Solve(pattern, cleared);
    }

    /// <summary>No-load and start costs. Null if it breaks a minimum time.</summary>
    private static double? CostOfPattern(Horizon day, int index, bool[] on)
    {
        if (day.Periods[0].Bids[index].Unit is not { IsCommitted: true } unit)
        {
            return 0;
        }

        var (cost, before) = (0.0, day.Before[index]);
        var (wasOn, hours) = before.Hours is { } known ? (known > 0, Math.Abs(known)) : (on[0], double.PositiveInfinity);
        foreach (bool isOn in on)
        {
            if (isOn != wasOn && hours < (wasOn ? unit.MinUp : unit.MinDown))
            {
                return null;
            }

            cost += isOn ? unit.NoLoadCost * day.PeriodLength.Hours + (wasOn ? 0 : unit.CostOfStart(hours)) : 0;
            (wasOn, hours) = (isOn, (isOn == wasOn ? hours : 0) + day.PeriodLength.Hours);
        }

        return on[0] || !(before.Hours > 0 && before.Output + before.ReserveUp > unit.StopOutput) ? cost : null;
    }

    private double? Solve(bool[][] pattern, Clearing[] cleared)
    {
        var bids = day.Periods[0].Bids;
        foreach (var (index, on) in pattern.Index())
        {
            _bids.Add([.. day.Periods.Select((market, period) => Add(market.Bids[index], on[period], withReserve || cleared is not null))]);
            _fixedCosts += CostOfPattern(day, index, on) ?? double.NaN;
            Link(index, bids[index], on);
            foreach (var (own, clearing) in _bids[index].Zip(cleared ?? []))
            {
                Array.ForEach<(Variable Amount, double Value)>(
                    [(own.Energy, clearing.Energy[index]), (own.Up, clearing.ReserveUp[index]), (own.Down, clearing.ReserveDown[index])],
                    each => _program.AddRow(each.Amount, each.Value - 1e-6, each.Value + 1e-6));
            }
        }

        foreach (var (period, market) in day.Periods.Index())
        {
            _program.AddEqual(Linear.Sum(_bids.Select((own, index) => bids[index].Sign * own[period].Energy)), 0);
            if (withReserve)
            {
                _program.AddEqual(Linear.Sum(_bids.Select(own => own[period].Up)), market.RequiredUp);
                _program.AddEqual(Linear.Sum(_bids.Select(own => own[period].Down)), market.RequiredDown);
            }
        }

        bool isAllowed = !double.IsNaN(_fixedCosts) && bids.Where((bid, index) => bid.Block?.Group is not null && pattern[index][0]).Count() <= 1;
        return isAllowed ? _program.TryMaximize(_welfare)?.Objective * Hours - _fixedCosts : null;
    }

    /// <param name="isOn">For a store, whether it sells.</param>
    private (Variable, Variable, Variable) Add(Bid bid, bool isOn, bool holds)
    {
        bool isThere = isOn || bid.Store is not null;
        var (energy, up, down) = (_program.AddFreeVariable(), _program.AddVariable(0, holds ? bid.ReserveUp : 0), _program.AddVariable(0, holds ? bid.ReserveDown : 0));
        var steps = bid.Curve().Select(step => (Amount: _program.AddVariable(0, isOn ? step.Quantity : 0), step.Price)).ToList();
        _program.AddRow(energy - Linear.Sum(steps.Select(step => step.Amount)), isOn || bid.Store is null ? 0 : -bid.Store.ChargePower, 0);
        _program.AddAtMost(energy + up, isThere ? bid.Quantity : 0);
        _program.AddAtLeast(energy - down, isThere ? -bid.Store?.ChargePower ?? bid.Unit?.MinOutput ?? 0 : 0);
        steps.ForEach(step => _welfare.Add(step.Amount, -bid.Sign * step.Price));
        _welfare.Add(up, -bid.ReserveUpPrice).Add(down, -bid.ReserveDownPrice);
        return (energy, up, down);
    }

    private void Link(int index, Bid bid, bool[] on)
    {
        var (own, before) = (_bids[index], day.Before[index]);
        var level = _program.AddVariable(before.Level, before.Level);
        if (bid.Block is { } block)
        {
            _ratios[index] = _program.AddVariable(on[0] ? block.MinAcceptance : 0, on[0] ? 1 : 0);
            _program.AddAtMost(_ratios[index] - _ratios[block.Parent ?? index], 0);
        }

        foreach (var (period, (energy, up, down)) in own.Index())
        {
            if (bid.Block is not null)
            {
                _program.AddEqual(energy - day.Periods[period].Bids[index].Quantity * _ratios[index], 0);
            }
            else if (bid.Store is { } store)
            {
                var next = _program.AddVariable(period == own.Length - 1 ? store.FinalLevel : 0, store.Energy);
                _program.AddRow(next - level + Hours * (on[period] ? 1 / store.DischargeEfficiency : store.ChargeEfficiency) * energy, 0, store.Inflow * Hours);
                _program.AddAtLeast(next - Hours / store.DischargeEfficiency * up, 0);
                _program.AddAtMost(next + Hours * store.ChargeEfficiency * down, store.Energy);
                level = next;
            }
            else if (bid.Unit is { } unit)
            {
                bool wasOn = period > 0 ? on[period - 1] : !(before.Hours < 0);
                _program.AddAtMost(energy + up, Math.Min(wasOn ? 1e6 : unit.StartOutput, period + 1 < on.Length && !on[period + 1] ? unit.StopOutput : 1e6));
                if ((on[period] ? unit.MinOutput : 0) - (wasOn ? unit.MinOutput : 0) + (period > 0 ? 0 : before.Output) is { } shift)
                {
                    var change = energy - (period > 0 ? own[period - 1].Energy : null);
                    _program.AddAtMost(change + up, shift + unit.RampUp * Hours);
                    _program.AddAtLeast(change - down, shift - unit.RampDown * Hours);
                }
            }
        }
    }
}
