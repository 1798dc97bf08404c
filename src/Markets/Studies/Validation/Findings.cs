using static System.FormattableString;

namespace Windfall.Markets.Studies.Validation;

/// <summary>One broken rule, with the hour of the series at which it first breaks.</summary>
internal sealed record Finding(KeyPath Path, string Cause, int? Hour = null)
{
    public const string MissingValue = "has no value";

    /// <summary>Whether a value is wrong in itself, and not by a rule between it and others.</summary>
    public bool IsOfOneValue { get; init; }
}

/// <summary>Collects what is wrong with one case, and holds the checks that all rules share.</summary>
internal sealed class Findings(HourWindow window)
{
    private const int Most = 1_000;

    private readonly List<Finding> _found = [];

    public HourWindow Window => window;

    public IReadOnlyList<Finding> All => _found;

    /// <summary>Whether more findings would be dropped, so that costly ones need not be worked out.</summary>
    public bool IsFull => _found.Count >= Most;

    public void Add(Finding finding)
    {
        if (!IsFull)
        {
            _found.Add(finding);
        }
    }

    /// <summary>Says of the findings since there were so many that each is <see cref="Finding.IsOfOneValue"/>.</summary>
    public void MarkAsOfOneValue(int from)
    {
        for (int place = from; place < _found.Count; place++)
        {
            _found[place] = _found[place] with { IsOfOneValue = true };
        }
    }

    public void Add(KeyPath path, string cause) => Add(new Finding(path, cause));

    /// <returns>The condition, so that rules which depend on it can be skipped.</returns>
    public bool Require(bool condition, KeyPath path, string cause)
    {
        if (!condition)
        {
            Add(path, cause);
        }

        return condition;
    }

    public bool Number(KeyPath path, double? value, Allowed bounds) =>
        value is not { } number || bounds.Contain(number) || Require(false, path, bounds.Refuse(number));

    public bool Count(KeyPath path, int count, int limit, string things) =>
        count <= limit || Require(false, path, Invariant($"has {count:N0} {things}, but the limit is {limit:N0}"));

    public bool Name(KeyPath path, string? name) => name is null
        || (Require(!string.IsNullOrWhiteSpace(name), path, "must not be empty") && Count(path, name.Length, Limits.NameLength, "characters"));

    /// <summary>Checks the run's hours against the bounds. Other hours only have to be of a sane size, or missing.</summary>
    public bool Hourly(KeyPath path, Hourly? value, Allowed bounds, bool mayBeMissing = false)
    {
        if (value is null || value.IsConstant)
        {
            return Number(path, value?[0], bounds);
        }

        var values = value.Values;
        if (values.IsEmpty || values.Length != window.Length)
        {
            return Require(false, path, values.IsEmpty ? "is an empty list"
                : Invariant($"has {values.Length} values, but the study's other lists and series have {window.Length}: all must be of the same length"));
        }

        for (int hour = 0; hour < values.Length; hour++)
        {
            bool needed = hour >= window.First && hour - window.First < window.Count;
            var allowed = hour >= window.First && hour - window.First < window.Count + window.Lookahead ? bounds : Allowed.Any;
            if (double.IsNaN(values[hour]) ? needed && !mayBeMissing : !allowed.Contain(values[hour]))
            {
                Add(new Finding(path, double.IsNaN(values[hour]) ? Finding.MissingValue : allowed.Refuse(values[hour]), hour));
                return false;
            }
        }

        return true;
    }

    /// <summary>Reports the first hour of the run at which a rule between figures is broken, unless one of them is unusable anyway.</summary>
    /// <param name="fault">What is wrong at an hour, or null.</param>
    public void EachHour(KeyPath path, Hourly?[] figures, Func<int, FormattableString?> fault)
    {
        if (figures.Any(figure => figure is { IsConstant: false } && figure.Values.Length != window.Length))
        {
            return;
        }

        bool varies = figures.Any(figure => figure is { IsConstant: false });
        for (int hour = window.First; hour < window.First + (varies ? window.Count : 1); hour++)
        {
            if (fault(hour) is { } cause)
            {
                Add(new Finding(path, Invariant(cause), varies ? hour : null));
                return;
            }
        }
    }

    /// <summary>Reports a figure above a capacity by more than the rounding of sums and scales.</summary>
    public void WithinCapacity(KeyPath path, Hourly value, Hourly[] capacityParts) => EachHour(path, [value, .. capacityParts], hour =>
    {
        double capacity = 0;
        foreach (var part in capacityParts)
        {
            capacity += part[hour];
        }

        return capacity >= 0 && value[hour] > capacity * (1 + 1e-12) ? $"is {value[hour]}, above the capacity of {capacity}" : (FormattableString?)null;
    });
}
