namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>A sum of variables, and the values that it can take.</summary>
internal sealed record Ranged(Linear Value, ValueRange Range);

/// <summary>A linear program with on/off choices, and the figures that those make linear.</summary>
internal sealed class WholeProgram : IDisposable
{
    public WholeProgram() => One = Program.AddVariable(1, 1);

    public LinearProgram Program { get; } = new(LpEngine.Highs);

    /// <summary>It carries constants.</summary>
    public Variable One { get; }

    public List<Variable> Choices { get; } = [];

    public Variable AddChoice()
    {
        Choices.Add(Program.AddVariable(0, 1));
        return Choices[^1];
    }

    /// <summary>The lesser of a figure and a limit.</summary>
    public Ranged AtMost(Ranged figure, double limit)
    {
        var (low, high) = figure.Range;
        if (high <= limit || low >= limit)
        {
            return high <= limit ? figure : new(limit * One, new(limit, limit));
        }

        var lesser = Program.AddVariable(low, limit);
        var isBeyond = AddChoice();
        Program.AddAtLeast(figure.Value - lesser, 0);
        Program.AddAtMost(figure.Value - lesser - (high - limit) * isBeyond, 0);
        Program.AddAtLeast(lesser - (limit - low) * isBeyond, low);
        return new(lesser, new(low, limit));
    }

    /// <summary>A figure that can reach the product, and passes it by little (McCormick's envelope on each binary digit).</summary>
    /// <param name="digits">Each halves what it may be off by, which without any is a quarter of the product of the ranges.</param>
    public Linear Product(Ranged rate, Ranged quantity, int digits)
    {
        if (rate.Range.Width == 0 || quantity.Range.Width == 0)
        {
            return rate.Range.Width == 0 ? rate.Range.Low * quantity.Value : quantity.Range.Low * rate.Value;
        }

        var product = quantity.Range.Low * rate.Value;
        var spelled = quantity.Range.Low * One;
        double size = quantity.Range.Width;
        for (int place = 0; place <= digits; place++)
        {
            bool isRemainder = place == digits;
            size /= isRemainder ? 1 : 2;
            var digit = isRemainder ? Program.AddVariable(0, 1) : AddChoice();
            spelled.Add(digit, size);
            product.Add(Envelope(rate, new(digit, new(0, 1))), size);
        }

        Program.AddEqual(quantity.Value - spelled, 0);
        Program.AddAtMost(product - Envelope(rate, quantity), 0);
        return product;
    }

    /// <summary>A figure that can reach the product, and no more than that where a factor is at an end of its range.</summary>
    public Variable Envelope(Ranged one, Ranged other)
    {
        var product = Program.AddFreeVariable();
        Program.AddAtMost(product - one.Range.High * other.Value - other.Range.Low * one.Value, -one.Range.High * other.Range.Low);
        Program.AddAtMost(product - one.Range.Low * other.Value - other.Range.High * one.Value, -one.Range.Low * other.Range.High);
        return product;
    }

    public void Dispose() => Program.Dispose();
}
