using System.Globalization;

namespace Windfall.Client.Presentation;

/// <summary>A figure as readers see it. It is a class, since LINQ over a struct is compiled at every start.</summary>
/// <param name="Margin">Half the width of its 95 % interval; 0 if it has none.</param>
internal sealed record Amount(double Value, double Margin = 0)
{
    /// <summary>Anything smaller is rounding error of the solvers.</summary>
    private const double Negligible = 1e-6;

    private const int MostDecimals = 6;

    public static Amount Zero { get; } = new(0);

    public bool IsZero => Math.Abs(Value) < Negligible && IsExact;

    /// <summary>Whether its interval lies on one side of zero.</summary>
    public bool DiffersFromZero => Math.Abs(Value) > Margin + Negligible;

    public Amount Size => this with { Value = Math.Abs(Value) };

    public bool IsExact => Margin < Negligible;

    public static Amount Of(Estimate estimate, int scenarios) => new(estimate.Mean, estimate.Se * Confidence.Multiplier(scenarios));

    public static Amount Of(Statistic statistic, int scenarios) => Of(new Estimate(statistic.Mean, statistic.Se), scenarios);

    /// <summary>A number in a sentence: about four digits, without trailing zeros.</summary>
    public static string Text(double value) => new Amount(value).ToString();

    /// <summary>Figures that stand in one column, with the same decimals and their ± signs in line.</summary>
    public static string[] Column(IReadOnlyList<Amount?> amounts, bool signed = false)
    {
        Amount[] present = [.. amounts.OfType<Amount>().Where(amount => !amount.IsZero)];
        int decimals = present.Length == 0 ? 0 : Math.Min(present.Max(amount => amount.Decimals()), DecimalsFor(present.Max(amount => Math.Abs(amount.Value) + amount.Margin)));
        string[] margins = [.. amounts.Select(amount => amount is { IsExact: false } uncertain ? uncertain.MarginText(decimals) : "")];
        int width = margins.Select(margin => margin.Length).DefaultIfEmpty().Max();
        return [.. amounts.Select((amount, row) => amount is not { } shown ? "" : Fixed(shown.Value, decimals, signed) + margins[row].PadRight(width))];
    }

    public Amount Times(double factor) => new(Value * factor, Margin * factor);

    public override string ToString()
    {
        int decimals = Decimals();
        return Fixed(Value, decimals) + (IsExact ? "" : MarginText(decimals));
    }

    private static int DecimalsFor(double size) => size < Negligible ? 0 : Math.Clamp(3 - (int)Math.Floor(Math.Log10(size)), 0, MostDecimals);

    private static string Fixed(double value, int decimals, bool signed = false)
    {
        double rounded = Math.Round(value, decimals, MidpointRounding.AwayFromZero);
        return (signed && rounded > 0 ? "+" : "") + (rounded == 0 ? 0 : rounded).ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>As many as show the margin to one or two digits, or an exact value to four.</summary>
    private int Decimals()
    {
        int decimals = DecimalsFor(Math.Max(Math.Abs(Value), Margin));
        if (!IsExact)
        {
            return Math.Clamp((int)Math.Ceiling(Math.Log10(3 / Margin)), 0, Math.Min(decimals + 1, MostDecimals));
        }

        while (decimals > 0 && Math.Round(Value, decimals - 1) == Math.Round(Value, decimals))
        {
            decimals--;
        }

        return decimals;
    }

    /// <summary>Never rounded to zero, which would claim that the figure is exact.</summary>
    private string MarginText(int decimals) => $" ± {Fixed(Math.Max(Margin, Math.Pow(10, -decimals)), decimals)}";
}
