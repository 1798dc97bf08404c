namespace Windfall.Markets.Formulations.Linking;

/// <summary>A block's one ratio for a whole horizon: 0, or from its least acceptance to 1.</summary>
internal sealed class BlockRatio
{
    /// <param name="isAlwaysChosen">Whether even a block of which any ratio will do may be rejected as a whole.</param>
    public BlockRatio(OwnPeriods block, bool isAlwaysChosen)
    {
        var program = block.Program;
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

    public OwnPeriods Block { get; }

    public BlockTerms Terms => Block.Bid.Block!;

    public Variable Ratio { get; }

    /// <summary>1 or 0. Null if any ratio will do.</summary>
    public Variable? Accepted { get; }

    /// <summary>Keeps each ratio within its parent's, and accepts at most one of a group. Blocks that are not listed set no limit.</summary>
    public static void Relate(LinearProgram program, IReadOnlyList<BlockRatio> blocks)
    {
        foreach (var (child, parent) in blocks.Join(blocks, child => child.Terms.Parent, parent => parent.Block.Index, (child, parent) => (child, parent)))
        {
            program.AddAtMost(child.Ratio - parent.Ratio, 0);
        }

        foreach (var group in blocks.Where(block => block.Terms.Group is not null).GroupBy(block => block.Terms.Group))
        {
            program.AddAtMost(Linear.Sum(group.Select(block => block.Accepted)), 1);
        }
    }
}
