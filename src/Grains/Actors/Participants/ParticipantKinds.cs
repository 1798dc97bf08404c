namespace Windfall.Grains.Actors.Participants;

/// <summary>Which grain bids for each kind of participant.</summary>
internal static class ParticipantKinds
{
    /// <summary>In the order of <see cref="ParticipantKind"/>.</summary>
    private static readonly (Type Grain, Declaration Declare)[] ByKind =
    [
        (typeof(IConventionalGrain), ConventionalGrain.Declare),
        (typeof(IWindGrain), WindGrain.Declare),
        (typeof(IDemandGrain), DemandGrain.Declare),
        (typeof(IStorageGrain), StorageGrain.Declare),
        (typeof(IBlockGrain), BlockGrain.Declare),
    ];

    public static IParticipantGrain Find(IGrainFactory grains, ParticipantKind kind, string key) => (IParticipantGrain)grains.GetGrain(ByKind[(int)kind].Grain, key);

    /// <summary>For <c>windfall clear</c>, which starts no silo, and for a search that looks for the merit order's breakpoints.</summary>
    public static Bid Declare(Bid truth, in Levers levers) => ByKind[(int)truth.Kind].Declare(truth, levers);
}
