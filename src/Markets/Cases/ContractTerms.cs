namespace Windfall.Markets.Cases;

/// <summary>A contract, with the participants in whose accounts it is booked. An owner's members share it by capacity.</summary>
/// <param name="Buyers">Empty if the operators pay.</param>
internal sealed record ContractTerms(Contract Contract, int[] Sellers, int[] Buyers)
{
    /// <summary>In an order that does not depend on the file's.</summary>
    public static ContractTerms[] All(IReadOnlyList<Contract> contracts, IReadOnlyList<Participant> participants)
    {
        if (contracts.Count == 0)
        {
            return [];
        }

        var places = Enumerable.Range(0, participants.Count);
        var byId = places.ToLookup(place => participants[place].Id);
        var byOwner = places.ToLookup(place => participants[place].Owner);

        // An owner sells through its producers and buys through its consumers, if it has any.
        int[] MembersOf(string name, bool buys)
        {
            int[] members = [.. byId[name], .. byOwner[name]];
            int[] onSide = Array.FindAll(members, member => participants[member].IsConsumer == buys);
            return onSide.Length > 0 ? onSide : members;
        }

        return
        [
            .. from contract in contracts
               let sellers = MembersOf(contract.Seller, buys: false)
               let buyers = contract.Buyer is null ? [] : MembersOf(contract.Buyer, buys: true)
               orderby sellers[0], buyers.FirstOrDefault(-1), contract.Kind
               select new ContractTerms(contract, sellers, buyers),
        ];
    }

    /// <summary>By member of one party. They add up to 1.</summary>
    public static double[] Shares(int[] members, IReadOnlyList<Bid> trueBids)
    {
        double[] sizes = Array.ConvertAll(members, member => Math.Max(trueBids[member].Capacity, trueBids[member].Quantity));
        double total = sizes.Sum();
        return Array.ConvertAll(sizes, size => total > 0 ? size / total : 1.0 / members.Length);
    }
}
