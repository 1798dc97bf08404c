namespace Windfall.Markets.Formulations.Linking;

/// <summary>A block's one ratio for a whole horizon: 0, or from its least acceptance to 1.</summary>
internal sealed class BlockRatio
{
    /// <param name="isAlwaysChosen">Whether even a block of which any ratio will do may be rejected as a whole.</param>
    /// <param name="periods">The kept ones, or those of one later horizon within the lookahead.</param>
    public BlockRatio(OwnPeriods all, Interval periods, bool isAlwaysChosen)
    {
        var block = all with { Offers = all.Offers[periods.First..periods.End] };
        var program = block.Program;
        FirstPeriod = periods.First;
        (Block, Ratio) = (block, program.AddVariable(0, 1));
        if (Terms.MinAcceptance >= 1)
        {
            Accepted = Ratio;
        }
        else if (Terms.MinAcceptance > 0 || Terms.Group is not null || isAlwaysChosen)
        {
            Accepted = program.AddVariable(0, 1);
            program.AddAtMost(Ratio - Accepted, 0);
            program.AddAtLeast(Ratio - Terms.MinAcceptance * Accepted, 0);
        }

        Array.ForEach(block.Offers, offer => program.AddEqual(offer.Energy - offer.Bid.Quantity * Ratio, 0));
    }

    /// <summary>Its offers in those periods.</summary>
    public OwnPeriods Block { get; }

    /// <summary>Above 0 if it is only looked ahead to.</summary>
    public int FirstPeriod { get; }

    public BlockTerms Terms => Block.Bid.Block!;

    public Variable Ratio { get; }

    /// <summary>1 or 0. Null if any ratio will do.</summary>
    public Variable? Accepted { get; }

    /// <summary>The places in a list of each child and its parent.</summary>
    public static IEnumerable<(int Child, int Parent)> Descents(IReadOnlyList<BlockRatio> blocks) => blocks.Index().Join(
        blocks.Index(),
        child => (child.Item.FirstPeriod, child.Item.Terms.Parent),
        parent => (parent.Item.FirstPeriod, (int?)parent.Item.Block.Index),
        (child, parent) => (child.Index, parent.Index));

    /// <summary>Keeps each ratio within its parent's, and accepts at most one of a group. Blocks that are not listed set no limit.</summary>
    public static void Relate(LinearProgram program, IReadOnlyList<BlockRatio> blocks)
    {
        foreach (var (child, parent) in Descents(blocks).Select(pair => (blocks[pair.Child], blocks[pair.Parent])))
        {
            program.AddAtMost(child.Ratio - parent.Ratio, 0);
        }

        foreach (var group in blocks.Where(block => block.Terms.Group is not null).GroupBy(block => (block.FirstPeriod, block.Terms.Group)))
        {
            program.AddAtMost(Linear.Sum(group.Select(block => block.Accepted)), 1);
        }
    }
}
