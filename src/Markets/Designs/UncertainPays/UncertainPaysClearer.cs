using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs.UncertainPays;

/// <summary>The <c>uncertain-pays</c> design: whoever bids uncertain energy must bid for reserve to cover it.</summary>
internal sealed class UncertainPaysClearer : IMarketClearer
{
    private static readonly string[] Keys = [.. MarketDesign.RequirementKeys, "threshold", "threshold_up", "threshold_down", "epsilon", "cover_scale", "reserve_bids", "time_limit"];

    public static MarketDesign Design { get; } =
        MarketDesign.InSteps("uncertain-pays", () => new UncertainPaysClearer(), Keys) with { Reserve = ReserveDemand.Endogenous, SupportsNetwork = false, LinksPeriods = false, Effort = ClearingEffort.IntegerSearch };

    public Clearing Clear(MarketHour market)
    {
        var books = new OrderBooks(market);
        var result = new AcceptanceSearch(books, market.Settings.TimeLimit).Run();
        var acceptance = result.Best ?? throw new ClearingException(result.Finished
            ? Infeasibility.OfEnergy(market) ?? "must-run output exceeds the demand that can pay for its cover"
            : "market.time_limit passed before any schedule was found");

        var schedule = new Schedule(market.Bids.Count);
        double[][] byBook = [schedule.Energy, schedule.Up, schedule.Down];
        market.Bids.Select(bid => bid.LeastEnergy).ToArray().CopyTo(schedule.Energy, 0);
        foreach (var (order, accepted) in books.Orders.Zip(acceptance.Accepted))
        {
            if (order is { Bid: { } bid, IsCover: false })
            {
                byBook[(int)order.Book][bid] += accepted;
            }
        }

        Levy[] levies = [CoverIn(Book.ReserveUp, acceptance, market), CoverIn(Book.ReserveDown, acceptance, market)];
        return schedule.At([acceptance.Prices[(int)Book.Energy]]) with
        {
            ReserveUpPrice = acceptance.Prices[(int)Book.ReserveUp],
            ReserveDownPrice = acceptance.Prices[(int)Book.ReserveDown],
            Charges = Levy.Bills(levies),
            Levies = levies,
            Details = () => Details(market, acceptance, result),
            Warnings = [.. Warnings(market, acceptance, result)],
        };
    }

    public void Dispose()
    {
    }

    private static Levy CoverIn(Book book, Acceptance acceptance, MarketHour market)
    {
        double[] cover = new double[market.Bids.Count];
        foreach (var package in acceptance.Books.Packages)
        {
            cover[package.Bid] = acceptance.CoverOf(package, book);
        }

        return new(acceptance.Prices[(int)book], cover);
    }

    private static double Missing(Acceptance acceptance, int? requirement) =>
        requirement is { } order ? Schedule.Tidy(acceptance.Books.Orders[order].Quantity - acceptance.Accepted[order]) : 0;

    private static IEnumerable<string> Warnings(MarketHour market, Acceptance acceptance, SearchResult result)
    {
        if (!result.Finished)
        {
            // Rounded up to a power of ten, so that periods share a sentence.
            string loss = result.Gap == 0 ? "Welfare is optimal, but lower prices may exist"
                : double.IsFinite(result.Gap) ? FormattableString.Invariant($"The gap in welfare is at most {Math.Pow(10, Math.Ceiling(Math.Log10(result.Gap))):0.######}")
                : "The gap in welfare is unknown";
            yield return $"market.time_limit stopped the search, so results are not proven optimal and may differ between runs. {loss}; "
                + "`windfall clear` gives each hour's gap.";
        }

        if (Missing(acceptance, acceptance.Books.RequiredUp) + Missing(acceptance, acceptance.Books.RequiredDown) > 0)
        {
            yield return "Under uncertain-pays a reserve requirement is only a bid, and it was not filled.";
        }

        foreach (var bid in market.Bids.Where(bid => bid.Sells && bid.Price != 0 && bid.Quantity > 0 && OrderBooks.EnergyOffered(bid) <= 0))
        {
            yield return $"Under uncertain-pays {bid.Id} has no energy to offer, since its reserve_up takes all its capacity.";
        }
    }

    private static JsonObject Details(MarketHour market, Acceptance acceptance, SearchResult result)
    {
        var books = acceptance.Books;
        double mustRunCost = market.Bids.Sum(bid => bid.AreaUpTo(bid.LeastEnergy));
        var live = books.Packages.Where(package => package.Orders.Any(order => acceptance.Accepted[order] > 0)).ToList();
        return new()
        {
            ["total_welfare"] = acceptance.Welfare - mustRunCost,
            ["welfare_by_product"] = new JsonObject
            {
                ["energy"] = acceptance.WelfareIn(Book.Energy) - mustRunCost,
                ["reserve_up"] = acceptance.WelfareIn(Book.ReserveUp),
                ["reserve_down"] = acceptance.WelfareIn(Book.ReserveDown),
            },
            ["rejected"] = new JsonArray([.. books.Packages.Except(live).Select(package => (JsonNode)market.Bids[package.Bid].Id)]),
            ["cover"] = new JsonObject(live.Select(package => KeyValuePair.Create<string, JsonNode?>(market.Bids[package.Bid].Id, new JsonObject
            {
                ["reserve_up"] = acceptance.CoverOf(package, Book.ReserveUp),
                ["reserve_down"] = acceptance.CoverOf(package, Book.ReserveDown),
                ["bill"] = acceptance.BillOf(package),
            }))),
            ["reserve_up_shortfall"] = Missing(acceptance, books.RequiredUp),
            ["reserve_down_shortfall"] = Missing(acceptance, books.RequiredDown),
            ["optimal"] = result.Finished,
            ["gap"] = double.IsFinite(result.Gap) ? result.Gap : null,
        };
    }
}
