using System.Diagnostics;
using Windfall.Grains.Actors.Participants;
using Windfall.Inputs;
using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Experiments;

namespace Windfall.Benchmarks;

/// <summary>Clearings a second on one core, by a clearer that meets other wind offers and another demand each time.</summary>
internal static class DesignSpeeds
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1.5);

    public static Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Clearings a second on one core: 35 participants on one node, 50 outcomes", "design", "clearings a second");
        foreach (var design in Extensions.None.Designs)
        {
            var study = StudyFile.Load(workshop.Study("reserves"), [$"market.design={design.Name}", "market.reserve_up=100", "market.reserve_down=100"]);
            var prepared = new PreparedStudy(study, Extensions.None).Cases[0];
            var truthful = prepared.Market(0, [.. prepared.Participants.Select((_, participant) => prepared.TrueBid(participant, 0))]);
            var random = new Random(1);

            // Demand moves too, or the designs that plan on outcomes would reuse their last answer.
            Bid Moved(Bid bid) => bid.Kind == ParticipantKind.Wind || bid.Id == "d3" ? ParticipantKinds.Declare(bid, new(ShrinkDown: random.Next(-10, 10), Withhold: 20 * random.NextDouble() - 10)) : bid;
            using var clearer = design.CreateClearer();
            double Rate()
            {
                var (clock, count) = (new Stopwatch(), 0);
                for (; clock.Elapsed < Duration; count++)
                {
                    // No market comes twice, which would flatter a clearer that remembers.
                    var market = truthful with { Bids = truthful.Bids.Select(Moved).ToArray() };
                    clock.Start();
                    clearer.Clear(market);
                    clock.Stop();
                }

                return count / clock.Elapsed.TotalSeconds;
            }

            Rate();
            Workshop.Row($"`{design.Name}`", $"{Rate():N0}");
        }

        return Task.CompletedTask;
    }
}
