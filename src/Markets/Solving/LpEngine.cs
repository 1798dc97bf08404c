namespace Windfall.Markets.Solving;

internal enum LpEngine
{
    /// <summary>GLOP, whose optimal basis is then kept up to date in managed code while that is faster.</summary>
    Glop,

    /// <summary>GLOP for every solve, and no shortcut in any design: what the fast paths are tested against.</summary>
    PlainGlop,

    /// <summary>CLP, which is faster on models of many thousand variables.</summary>
    Clp,

    /// <summary>The dual simplex of HiGHS, which is the fastest to solve a large horizon again.</summary>
    Highs,
}
