namespace Windfall.Markets.Games.Equilibria;

/// <summary>Shares a point's effort among its starts. The study's own goes first, and shows what the others would cost.</summary>
/// <param name="Found">What the starts led to. The first is that of the study's own, and the others are equilibria.</param>
/// <param name="Tried">How many starts there were.</param>
internal sealed record AllStarts(FoundPlay[] Found, int Tried)
{
    private const int MostByDefault = 8;

    /// <summary>Of the effort, for further starts that the study has not asked for.</summary>
    private const double ShareByDefault = 0.1;

    /// <summary>The first equilibrium, or else the play with the least regret.</summary>
    public FoundPlay Shown => Array.Find(Found, play => play.Kind != EquilibriumKind.None) ?? Found[0];

    public FoundPlay[] Equilibria => Array.FindAll(Found, play => play.Kind != EquilibriumKind.None);

    public static async Task<AllStarts> SearchAsync(Laboratory laboratory, ProgressBoard board, Game whole, WorkMeter work)
    {
        var first = new StartSearch(laboratory, board, whole, Start.First(whole), work) { KeepsAnyPlay = true };
        var found = (await first.RunAsync())!;
        var starts = Start.Further(whole, whole.Settings.GivenStarts ?? MostByDefault);
        var weakest = found.Kind == EquilibriumKind.None ? EquilibriumKind.Correlated : EquilibriumKind.Mixed;
        if (whole.Settings.GivenStarts is null)
        {
            double spare = Math.Min(ShareByDefault * work.Limit, work.Left);
            bool mayMix = first.SpentOnMixing * starts.Length <= spare;
            double ofEach = work.Spent - (mayMix ? 0 : first.SpentOnMixing);
            starts = starts[..(int)Math.Min(spare / Math.Max(ofEach, 1), starts.Length)];
            weakest = mayMix ? EquilibriumKind.Mixed : EquilibriumKind.Pure;
        }

        double share = work.Left / Math.Max(starts.Length, 1);
        var further = await laboratory.SideBySideAsync(starts.Length, (own, place) =>
            TryAsync(new(own, board, whole, starts[place], work.Part(share)) { Weakest = weakest }));
        return new([found, .. further.OfType<FoundPlay>()], 1 + starts.Length);
    }

    /// <returns>Null also if it led to play that cannot be cleared.</returns>
    private static async Task<FoundPlay?> TryAsync(StartSearch search)
    {
        try
        {
            return await search.RunAsync();
        }
        catch (ClearingException)
        {
            return null;
        }
    }
}
