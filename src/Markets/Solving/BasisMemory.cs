using System.Runtime.CompilerServices;

namespace Windfall.Markets.Solving;

/// <summary>
/// The optimal bases of one matrix and objective. Scenarios move only bounds, and soon fall into bases that are known.
/// Which bounds a basis breaks says which one to try next: a tree that grows by a branch at each miss.
/// </summary>
internal sealed class BasisMemory(LinearProgram program)
{
    private const int DeepestBranch = 10;
    private const int MostNumbers = 400_000;
    private const int NumbersPerBranch = 16;
    private const int MissesOnCredit = 200;

    private readonly BasisProbe _probe = new(program);
    private readonly Dictionary<ulong, OptimalBasis> _known = [];
    private readonly Branch _trunk = new(null!);
    private (Branch Branch, ulong Signature)? _deadEnd;
    private long _credit = MissesOnCredit;
    private int _numbers;

    /// <summary>False once misses far outnumber hits, as where very many bounds move.</summary>
    public bool Pays => _credit > 0;

    /// <returns>The basis that is optimal for the program's bounds, if it can be found.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OptimalBasis? Recall(OptimalBasis? guess)
    {
        _probe.ReadBounds();
        _credit++;
        if (guess?.Owner == this && Holds(guess, out _))
        {
            return guess;
        }

        var (branch, signature) = (_trunk, 0UL);
        for (int depth = 0; depth < DeepestBranch; depth++)
        {
            if (branch.Next?.GetValueOrDefault(signature) is not { } next)
            {
                (_deadEnd, _credit) = ((branch, signature), _credit - 2);
                return null;
            }

            if (Holds((branch = next).Basis, out signature))
            {
                return branch.Basis;
            }
        }

        (_deadEnd, _credit) = (null, _credit - 2);
        return null;
    }

    /// <summary>The solution of the basis that was just recalled.</summary>
    public LpSolution Read(OptimalBasis basis) => new(_probe.Values[_probe.ObjectiveSlot], _probe.Values[.._probe.Variables].ToArray(), basis.Duals) { Basis = basis };

    /// <summary>Files the simplex's optimum where the last search ended.</summary>
    public OptimalBasis? Remember(WarmSimplex simplex, Goal goal, LpSolution solution)
    {
        var recorder = new BasisRecorder(program, simplex.Tableau, simplex.Values, _probe);
        if (!_known.TryGetValue(recorder.Key, out var basis) && _numbers < MostNumbers && (basis = recorder.Record(goal, solution, this)) is not null)
        {
            _known[recorder.Key] = basis;
            _numbers += basis.Size;
        }

        if (basis is not null && _numbers < MostNumbers && _deadEnd is var (branch, signature))
        {
            (branch.Next ??= [])[signature] = new(basis);
            _numbers += NumbersPerBranch;
        }

        return basis;
    }

    private bool Holds(OptimalBasis basis, out ulong signature)
    {
        signature = 0;
        return basis.MoveTo(_probe) && !_probe.FindViolations(out signature);
    }

    private sealed class Branch(OptimalBasis basis)
    {
        public OptimalBasis Basis => basis;

        /// <summary>By the bounds that the basis broke.</summary>
        public Dictionary<ulong, Branch>? Next { get; set; }
    }
}
