namespace Windfall.Markets.Solving.Simplex;

/// <summary>
/// The optimal bases of one matrix and objective. Scenarios move only bounds, and soon fall into bases that are known.
/// Which bounds a basis breaks says which one to try next: a tree that grows by a branch at each miss.
/// </summary>
internal sealed class BasisMemory(LinearProgram program, bool reusesValues)
{
    private const int DeepestBranch = 10;
    private const int MostNumbers = 400_000;
    private const int NumbersPerEntry = 16;
    private const int MissesOnCredit = 200;

    private readonly BasisProbe _probe = new(program);
    private readonly Dictionary<ulong, OptimalBasis?> _known = [];
    private readonly Dictionary<ulong, Branch> _trunk = [];
    private (Dictionary<ulong, Branch> Fork, ulong Signature)? _deadEnd;
    private long _credit = MissesOnCredit;
    private int _numbers;
    private double[]? _values;

    /// <summary>False once misses clearly outnumber hits, as where very many bounds move.</summary>
    public bool Pays => _credit > 0;

    /// <returns>The basis that is optimal for the program's bounds, if it can be found.</returns>
    public OptimalBasis? Recall(OptimalBasis? guess)
    {
        _probe.ReadBounds();
        var found = guess?.Owner == this && Holds(guess, out _) ? guess : Search();
        _credit += found is null ? -1 : 1;
        return found;
    }

    /// <summary>The solution of the basis that was just recalled.</summary>
    public LpSolution Read(OptimalBasis basis)
    {
        _values = reusesValues && _values is not null ? _values : new double[_probe.Variables];
        _probe.Values[.._values.Length].CopyTo(_values);
        return new(_probe.Values[_probe.ObjectiveSlot], _values, basis.Duals) { Basis = basis };
    }

    /// <summary>Files the simplex's optimum where the last search ended.</summary>
    public OptimalBasis? Remember(WarmSimplex simplex, Goal goal, LpSolution solution)
    {
        var recorder = new BasisRecorder(program, simplex.Tableau, simplex.Values, _probe);
        if (!_known.TryGetValue(recorder.Key, out var basis) && _numbers < MostNumbers)
        {
            // Recording costs more than a solve, so it waits until a basis has shown that it comes back.
            (_known[recorder.Key], _numbers) = (null, _numbers + NumbersPerEntry);
        }
        else if (basis is null && _numbers < MostNumbers)
        {
            _known[recorder.Key] = basis = recorder.Record(goal, solution, this);
            _numbers += basis?.Size ?? 0;
        }

        if (basis is not null && _numbers < MostNumbers && _deadEnd is var (fork, signature))
        {
            (fork[signature], _numbers) = (new(basis, []), _numbers + NumbersPerEntry);
        }

        return basis;
    }

    private OptimalBasis? Search()
    {
        var (fork, signature) = (_trunk, 0UL);
        for (int depth = 0; depth < DeepestBranch; depth++)
        {
            if (!fork.TryGetValue(signature, out var branch))
            {
                _deadEnd = (fork, signature);
                return null;
            }

            if (Holds(branch.Basis, out signature))
            {
                return branch.Basis;
            }

            fork = branch.Next;
        }

        _deadEnd = null;
        return null;
    }

    private bool Holds(OptimalBasis basis, out ulong signature)
    {
        signature = 0;
        return basis.MoveTo(_probe) && !_probe.FindViolations(out signature);
    }

    /// <param name="Next">By the bounds that the basis broke.</param>
    private sealed record Branch(OptimalBasis Basis, Dictionary<ulong, Branch> Next);
}
