namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>
/// A price-taker's answer to a price, as a walk along its curve: up in price, along a step, up again. Each leg is begun only when the
/// last is complete, which is the market's condition of optimality, and makes price × quantity linear.
/// </summary>
internal sealed class Staircase
{
    /// <summary>An end of a range that is this near a step's price lies on it.</summary>
    public const double Snap = 1e-4;

    private readonly WholeProgram _model;
    private readonly SupplyCurve _curve;
    private readonly LinearExpression _quantity;
    private readonly LinearExpression _revenue;
    private readonly LinearExpression _price;
    private Variable? _lastLeg;

    public Staircase(WholeProgram model, SupplyCurve curve, Ranged price)
    {
        _model = model;
        _curve = curve;
        var (low, high) = Snapped(price.Range);
        double least = curve.Below(low);
        double reached = least;
        _price = low * model.One;
        _quantity = least * model.One;
        _revenue = low * least * model.One;
        Accepted = [.. curve.Steps.Select(step => (step.Price < low ? step.Quantity : 0) * model.One)];
        double from = low;
        foreach (var (place, step) in curve.Steps.Index().Where(step => step.Item.Price >= low && step.Item.Price <= high))
        {
            Rise(step.Price - from, reached);
            Accepted[place] = Run(step);
            from = step.Price;
            reached += step.Quantity;
        }

        Rise(high - from, reached);
        model.Program.AddEqual(price.Value - _price, 0);
        Price = price with { Range = new(low, high) };
        Quantity = new(_quantity, new(least, reached));
    }

    public Ranged Price { get; }

    public Ranged Quantity { get; }

    /// <summary>Price × quantity.</summary>
    public Linear Revenue => _revenue;

    /// <summary>By step of the curve: MW.</summary>
    public Linear[] Accepted { get; }

    /// <summary>The prices that go with some quantities.</summary>
    public ValueRange PricesOf(ValueRange quantities)
    {
        var (low, high) = Price.Range;
        double before = _curve.Least;
        foreach (var step in _curve.Steps)
        {
            low = quantities.Low > before ? Math.Max(low, step.Price) : low;
            before += step.Quantity;
            high = quantities.High < before ? Math.Min(high, step.Price) : high;
        }

        return new(Math.Min(low, high), high);
    }

    public ValueRange Snapped(ValueRange range)
    {
        var prices = _curve.Steps.Select(step => step.Price);
        double low = prices.Where(price => Math.Abs(price - range.Low) <= Snap).DefaultIfEmpty(range.Low).Min();
        double high = prices.Where(price => Math.Abs(price - range.High) <= Snap).DefaultIfEmpty(range.High).Max();
        return new(Math.Min(low, high), high);
    }

    private void Rise(double height, double quantity)
    {
        if (height > 0)
        {
            var leg = AddLeg();
            _price.Add(leg, height);
            _revenue.Add(leg, height * quantity);
        }
    }

    private LinearExpression Run(PriceStep step)
    {
        var leg = AddLeg();
        _quantity.Add(leg, step.Quantity);
        _revenue.Add(leg, step.Quantity * step.Price);
        return step.Quantity * leg;
    }

    /// <returns>The share of it that is walked.</returns>
    private Variable AddLeg()
    {
        var leg = _model.Program.AddVariable(0, 1);
        if (_lastLeg is not null)
        {
            var isBegun = _model.AddChoice();
            _model.Program.AddAtMost(isBegun - _lastLeg, 0);
            _model.Program.AddAtMost(leg - isBegun, 0);
        }

        return _lastLeg = leg;
    }
}
