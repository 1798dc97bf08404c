namespace Windfall.Markets.Formulations.Offering;

/// <summary>One bid's variables and limits: q + RU ≤ quantity and q − RD ≥ must-run.</summary>
internal sealed class Offer
{
    private readonly bool _mayHoldReserve;
    private readonly Variable[] _steps;
    private readonly Row? _ceiling;
    private readonly Row? _floor;
    private readonly LinearExpression _welfare;

    public Offer(LinearProgram program, LinearExpression welfare, int index, Bid bid, bool mayHoldReserve)
    {
        (_welfare, Index, _mayHoldReserve) = (welfare, index, mayHoldReserve);
        _steps = [.. bid.Curve().Select(_ => program.AddVariable())];
        Charge = bid.Store is null ? null : program.AddVariable();
        Energy = Charge is not null ? _steps[0] - Charge : _steps.Length == 1 ? _steps[0] : Linear.Sum(_steps);
        if (mayHoldReserve && bid.ReserveUp > 0)
        {
            Up = program.AddVariable();
            _ceiling = program.AddRow(Energy + Up);
        }

        if (mayHoldReserve && bid.ReserveDown > 0)
        {
            Down = program.AddVariable();
            _floor = program.AddRow(Energy - Down);
        }

        Bid = bid;
        SetLimits();
        SetPrices();
    }

    /// <summary>Its place among the bids.</summary>
    public int Index { get; }

    public Bid Bid { get; private set; }

    /// <summary>What is accepted of each step of <see cref="Bid.Curve"/>.</summary>
    public IReadOnlyList<Variable> Steps => _steps;

    /// <summary>What a store buys. Its one step is what it sells.</summary>
    public Variable? Charge { get; }

    /// <summary>Energy sold or bought (q); for a store, its net injection.</summary>
    public Linear Energy { get; }

    /// <summary>Up reserve held (RU), unless none is offered.</summary>
    public Variable? Up { get; }

    /// <summary>Down reserve held (RD), unless none is offered.</summary>
    public Variable? Down { get; }

    /// <summary>Whether the bid can be loaded without new variables or rows.</summary>
    public bool Fits(Bid bid) => ReferenceEquals(bid, Bid)
        || (bid.Kind == Bid.Kind && bid.Bus == Bid.Bus && bid.StepCount == _steps.Length
            && (!_mayHoldReserve || ((Up is not null || bid.ReserveUp == 0) && (Down is not null || bid.ReserveDown == 0))));

    /// <summary>What a seller asks for all that a solution accepts of it.</summary>
    public double Cost(LpSolution solution)
    {
        double cost = Bid.ReserveUpPrice * solution[Up] + Bid.ReserveDownPrice * solution[Down];
        for (int index = 0; index < _steps.Length; index++)
        {
            cost += Bid.PriceOf(index) * solution[_steps[index]];
        }

        return cost;
    }

    /// <summary>Sets every bound and price from the bid.</summary>
    public void Load(Bid bid)
    {
        bool isRepriced = !PriceLadder.HaveSamePrices(bid, Bid);
        Bid = bid;
        SetLimits();
        if (isRepriced)
        {
            SetPrices();
        }
    }

    private void SetLimits()
    {
        double mustRun = Bid.CanRun ? Bid.LeastEnergy : 0;
        Charge?.SetBounds(0, Bid.Store!.ChargePower);
        _ceiling?.AtMost(Bid.Quantity);
        _floor?.AtLeast(mustRun - (Charge?.Upper ?? 0));
        for (int index = 0; index < _steps.Length; index++)
        {
            double width = Bid.Step(index).Quantity, forced = Math.Min(width, mustRun);
            mustRun -= forced;
            _steps[index].SetBounds(forced, width);
        }

        Up?.SetBounds(0, Bid.ReserveUp);
        Down?.SetBounds(0, Bid.ReserveDown);
    }

    private void SetPrices()
    {
        for (int index = 0; index < _steps.Length; index++)
        {
            _welfare.Set(_steps[index], -Bid.Sign * Bid.PriceOf(index));
        }

        SetPrice(Up, Bid.ReserveUpPrice);
        SetPrice(Down, Bid.ReserveDownPrice);
    }

    private void SetPrice(Variable? reserve, double price)
    {
        if (reserve is not null)
        {
            _welfare.Set(reserve, -price);
        }
    }
}
