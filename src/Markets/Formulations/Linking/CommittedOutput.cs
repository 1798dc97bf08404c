namespace Windfall.Markets.Formulations.Linking;

/// <summary>
/// What a committed unit may produce and hold: its minimum, its capacity, its ramps, and its limits after a start and before
/// a stop. Each row takes in every start and stop that it can, which changes no schedule and tightens the relaxation.
/// </summary>
internal sealed class CommittedOutput(Commitment status)
{
    private readonly OwnPeriods _unit = status.Unit;
    private readonly LinearProgram _program = status.Unit.Program;
    private readonly UnitTerms _terms = status.Unit.Bid.Unit!;

    private double RampUp => _terms.RampUp * _unit.Period.Hours;

    private double RampDown => _terms.RampDown * _unit.Period.Hours;

    /// <summary>The periods on that the rows may count on, with ramps between them. A fall in capacity overrules both.</summary>
    private int SureMinUp => field > 0 ? field : field =
        Enumerable.Range(1, _unit.Count - 1).Any(period => _unit[period].Bid.IsOut || MostFall(period) > RampDown) ? 1 : status.MinUp;

    public void AddRows()
    {
        for (int period = 0; period < _unit.Count; period++)
        {
            LimitSteps(period);
            LimitReserve(period);
            LimitTotal(period);
            LimitRamps(period);
        }
    }

    /// <summary>Output above the minimum (p′). The limits below are measured from the minimum too.</summary>
    private LinearExpression Above(int period) => _unit[period].Energy - _unit[period].Bid.Minimum * status.On[period];

    private double Span(int period) => Math.Max(_unit[period].Bid.Quantity - _unit[period].Bid.Minimum, 0);

    /// <summary>The most output and up reserve in a period, if the unit started in another.</summary>
    private double AfterStart(int period, int start) =>
        Math.Min(_terms.StartOutput - _unit[start].Bid.Minimum, RampUp) + (period > start ? (period - start) * RampUp : 0);

    /// <summary>The most output in a period, if another is its last one on.</summary>
    private double BeforeStop(int period, int last) => IsOutAfter(last)
        ? double.PositiveInfinity
        : Math.Min(StopOutput(last), RampDown) + (last > period ? (last - period) * RampDown : 0);

    /// <summary>The most output and up reserve in its last period on.</summary>
    private double StopOutput(int last) => IsOutAfter(last) ? double.PositiveInfinity : _terms.StopOutput - _unit[last].Bid.Minimum;

    private bool IsOutAfter(int period) => period + 1 < _unit.Count && _unit[period + 1].Bid.IsOut;

    private double MostFall(int period) => _unit[period].Bid.MostFall(_unit.Period, _unit[period - 1].Bid.Headroom);

    private Variable? StopAfter(int period) => period + 1 < _unit.Count ? status.Stops[period + 1] : null;

    private void LimitSteps(int period)
    {
        var (offer, on) = (_unit[period], status.On[period]);
        double from = -offer.Bid.Minimum;
        foreach (var (index, step) in offer.Steps.Index())
        {
            double width = offer.Bid.Step(index).Quantity, forced = Math.Clamp(-from, 0, width), to = from += width;
            double Beyond(double limit) => Math.Clamp(to - limit, 0, width - forced);
            if (forced > 0)
            {
                _program.AddRow(step - forced * on, 0, forced < width ? double.PositiveInfinity : 0);
            }

            if (forced < width)
            {
                AddCeiling(period, step - width * on, Beyond(AfterStart(period, period)), Beyond(BeforeStop(period, period)));
            }
        }
    }

    private void LimitReserve(int period)
    {
        var offer = _unit[period];
        if (offer.Down is not null)
        {
            _program.AddAtLeast(Above(period) - offer.Down, 0);
        }

        foreach (var held in new[] { offer.Up, offer.Down }.OfType<Variable>().Where(held => held.Upper < Span(period)))
        {
            _program.AddAtMost(held - held.Upper * status.On[period], 0);
        }
    }

    private void LimitTotal(int period)
    {
        double span = Span(period);
        double Beyond(double limit) => Math.Max(span - limit, 0);

        // Starts and stops share a row only where the minimum time lets no two of them happen.
        var (starts, stops) = (new List<Linear>(), new List<Linear>());
        for (int start = period; start >= 0 && period - start < SureMinUp - 1 && Beyond(AfterStart(period, start)) is > 0 and var lost; start--)
        {
            starts.Add(lost * status.Starts[start]);
        }

        for (int last = period; last + 1 < _unit.Count && stops.Count < SureMinUp - 1 && Beyond(BeforeStop(period, last)) is > 0 and var lost; last++)
        {
            stops.Add(lost * status.Stops[last + 1]);
        }

        var excess = Above(period) - span * status.On[period];
        AddCeiling(
            period, excess + _unit[period].Up + Linear.Sum(starts.Skip(1)), Beyond(AfterStart(period, period)), Beyond(StopOutput(period)));
        if (stops.Count > 1)
        {
            _program.AddAtMost(excess + Linear.Sum(stops) + Linear.Sum(starts.Take(SureMinUp - stops.Count)), 0);
        }
    }

    /// <summary>Keeps an excess below zero, and lower still by these amounts in the first and in the last period on.</summary>
    private void AddCeiling(int period, Linear excess, double atStart, double atStop)
    {
        var (start, stop) = (status.Starts[period], StopAfter(period));
        if (SureMinUp > 1 || atStart == 0 || atStop == 0 || stop is null)
        {
            _program.AddAtMost(excess + atStart * start + atStop * stop, 0);
            return;
        }

        _program.AddAtMost(excess + atStart * start + Math.Max(atStop - atStart, 0) * stop, 0);
        _program.AddAtMost(excess + atStop * stop + Math.Max(atStart - atStop, 0) * start, 0);
    }

    private void LimitRamps(int period)
    {
        if ((period == 0 ? status.Before.AboveMinimum(_unit.Bid) : 0) is not { } known)
        {
            return;
        }

        var (offer, rise) = (_unit[period], Above(period) - (period > 0 ? Above(period - 1) : null));
        if (known + RampUp < Span(period))
        {
            _program.AddAtMost(rise + offer.Up - (known + RampUp) * status.On[period] + (RampUp - AfterStart(period, period)) * status.Starts[period], 0);
        }

        double fall = period == 0 ? offer.Bid.MostFall(_unit.Period, status.Before.HeadroomOf(offer.Bid)) : MostFall(period);
        if (period == 0 && known > fall + LinkedRoom.Tolerance)
        {
            _program.AddAtLeast(rise - offer.Down, known - fall);
        }
        else if (period > 0 && fall < Span(period - 1))
        {
            double lessAtStop = fall - BeforeStop(period - 1, period - 1);
            _program.AddAtLeast(rise - offer.Down + fall * status.On[period - 1] - lessAtStop * status.Stops[period], 0);
        }
    }
}
