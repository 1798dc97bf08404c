namespace Windfall.Client.Reports;

/// <summary>A part of the report, under one heading.</summary>
internal sealed record Section(string Title, IReadOnlyList<Chart> Charts);

/// <summary>What a figure shows. The page's script decides how it looks.</summary>
/// <param name="Views">The alternatives that the reader picks from, starting with the first.</param>
internal sealed record Chart(string Title, string Caption, IReadOnlyList<View> Views);

internal enum Plot
{
    /// <summary>Against a numeric x, with a band where there are margins.</summary>
    Lines,

    /// <summary>Each value holds until the next x.</summary>
    Steps,

    /// <summary>Steps, filled and piled on each other.</summary>
    Stack,

    /// <summary>A dot with its interval for each category.</summary>
    Intervals,

    /// <summary>The spread of one series for each category.</summary>
    Boxes,

    /// <summary>Stretches of the x axis for each category.</summary>
    Spans,

    /// <summary>A row of coloured cells for each category, which has a series of its own.</summary>
    Heat,

    /// <summary>The values of one series at the ends of links. Its notes name them.</summary>
    Network,

    /// <summary>The same for values on either side of zero, where the links that stand out are overloaded.</summary>
    Moves,
}

/// <param name="XLabel">For plots by category, which lie on their side, the label of the values.</param>
internal sealed record View(Plot Plot, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    /// <summary>Its entry in each of the chart's menus.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    public IReadOnlyList<string>? Categories { get; init; }

    public IReadOnlyList<Marker> Markers { get; init; } = [];

    public IReadOnlyList<Link>? Links { get; init; }

    /// <summary>By value of a network's series.</summary>
    public IReadOnlyList<BusPlace>? Places { get; init; }

    /// <summary>A value to draw a rule at, such as zero for differences.</summary>
    public double? Baseline { get; init; }

    /// <summary>The top of the values' axis, where the data would push it too far.</summary>
    public double? Ceiling { get; init; }

    /// <summary>How much of a long x axis is shown at first.</summary>
    public double? Window { get; init; }
}

/// <param name="Y">NaN where there is no value.</param>
internal sealed record Series(string Name, double[] Y)
{
    /// <summary>By default 0, 1, 2 and so on.</summary>
    public double[]? X { get; init; }

    /// <summary>Half the width of each 95 % interval.</summary>
    public double[]? Margins { get; init; }

    /// <summary>Added to each value's tooltip.</summary>
    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>For boxes: the least value, the 5th, 50th and 95th percentiles, and the greatest. For spans: where each begins and ends.</summary>
    public IReadOnlyList<double[]>? Spreads { get; init; }

    /// <summary>The unit of a line that is laid over the others, against an axis on the right.</summary>
    public string? OwnAxis { get; init; }

    /// <summary>Drawn as faint dots, without a line.</summary>
    public bool Scattered { get; init; }
}

/// <param name="From">A place in the series, as the other end is.</param>
/// <param name="Full">The share of the time.</param>
internal sealed record Link(string Name, int From, int To, double Full);

internal sealed record Marker(string Name, double X, double Y);
