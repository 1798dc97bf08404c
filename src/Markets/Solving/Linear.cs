using System.Runtime.InteropServices;

namespace Windfall.Markets.Solving;

/// <summary>A coefficient, and the index of its variable.</summary>
internal readonly record struct Term(int Variable, double Coefficient);

/// <summary>A weighted sum of variables. It has no constant: constants belong in the bounds of a row.</summary>
internal abstract class Linear
{
    /// <summary>At most one for each variable.</summary>
    public abstract ReadOnlySpan<Term> Terms { get; }

    /// <summary>Rises whenever the terms change.</summary>
    public int Version { get; private protected set; }

    public static LinearExpression operator +(Linear left, Linear? right) => new LinearExpression().Add(left).Add(right);

    public static LinearExpression operator -(Linear left, Linear? right) => new LinearExpression().Add(left).Add(right, -1);

    public static LinearExpression operator -(Linear value) => new LinearExpression().Add(value, -1);

    public static LinearExpression operator *(double factor, Linear? value) => new LinearExpression().Add(value, factor);

    public static LinearExpression Sum(IEnumerable<Linear?> parts) => parts.Aggregate(new LinearExpression(), (sum, part) => sum.Add(part));
}

/// <summary>A sum that can be built up and changed in place. A null part counts as zero.</summary>
internal sealed class LinearExpression : Linear
{
    private const int LongestScan = 8;

    private readonly List<Term> _terms = [];
    private Dictionary<int, int>? _places;
    private int _lastPlace = -1;

    public override ReadOnlySpan<Term> Terms => CollectionsMarshal.AsSpan(_terms);

    /// <param name="coefficients">By variable. Zeros are left out.</param>
    public static LinearExpression Of(ReadOnlySpan<double> coefficients)
    {
        var sum = new LinearExpression();
        for (int variable = 0; variable < coefficients.Length; variable++)
        {
            if (coefficients[variable] != 0)
            {
                sum._terms.Add(new(variable, coefficients[variable]));
            }
        }

        return sum;
    }

    public LinearExpression Add(Linear? part, double factor = 1)
    {
        foreach (var (variable, coefficient) in part is null ? [] : part.Terms)
        {
            ref var term = ref TermOf(variable);
            term = new(variable, term.Coefficient + factor * coefficient);
        }

        Version++;
        return this;
    }

    public void Set(Variable variable, double coefficient)
    {
        ref var term = ref TermOf(variable.Index);
        if (term.Coefficient != coefficient)
        {
            term = new(variable.Index, coefficient);
            Version++;
        }
    }

    private ref Term TermOf(int variable)
    {
        // Terms are mostly set again in the order in which they were made, which needs no search.
        int next = _lastPlace + 1 < _terms.Count ? _lastPlace + 1 : 0;
        int place = next < _terms.Count && _terms[next].Variable == variable ? next : PlaceOf(variable);
        if (place < 0)
        {
            place = _terms.Count;
            _terms.Add(new(variable, 0));
            _places?.Add(variable, place);
        }

        return ref CollectionsMarshal.AsSpan(_terms)[_lastPlace = place];
    }

    private int PlaceOf(int variable)
    {
        if (_terms.Count > LongestScan)
        {
            _places ??= _terms.Index().ToDictionary(entry => entry.Item.Variable, entry => entry.Index);
            return _places.TryGetValue(variable, out int known) ? known : -1;
        }

        int place = _terms.Count - 1;
        while (place >= 0 && _terms[place].Variable != variable)
        {
            place--;
        }

        return place;
    }
}
