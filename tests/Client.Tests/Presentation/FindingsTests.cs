using Windfall.Client.Output;
using Windfall.Client.Presentation;
using Windfall.Client.Tests.Support;
using Windfall.Markets.Results;

namespace Windfall.Client.Tests.Presentation;

[Collection(nameof(Results))]
public class FindingsTests(Results results)
{
    [Fact]
    public void Incentives_say_who_gains_how_and_who_does_not()
    {
        string prose = results.Of("incentives", "pivotal").Outcome.Prose;
        Assert.Contains("mid gains 750 an hour by taking a markup of 15 per MWh, which leaves welfare as it is.", prose);
        Assert.Contains("No gain can be told from noise for base.", prose);
    }

    [Fact]
    public void An_equilibrium_is_set_beside_truthful_bids()
    {
        string prose = results.Of("equilibrium", "pivotal").Outcome.Prose;
        Assert.Contains("Best responses converge", prose);
        Assert.Contains("welfare does not change, energy price rises by 15 per MWh and consumer cost rises by 2,250 an hour.", prose);
    }

    [Fact]
    public void A_run_states_costs_and_no_level_of_welfare()
    {
        // 150 MW at 30, of which the base unit makes 100 at 10.
        string prose = results.Of("run", "pivotal").Outcome.Prose;
        Assert.Contains("• Consumers bear 4,500 an hour. On average energy clears at 30 per MWh", prose);
        Assert.Contains("• base earns 2,000, mid earns 0 and peak earns 0 an hour.", prose);
        Assert.DoesNotContain("12,500", prose.Split("The system")[0]);
    }

    [Fact]
    public void A_cycle_is_not_called_an_equilibrium()
    {
        EquilibriumPoint settled = (EquilibriumPoint)Saved("equilibrium").Points[0];
        Digest digest = DigestOf(settled with { Kind = EquilibriumKind.None, Converged = false, Cycle = [.. settled.Path.Take(2)] });

        Assert.StartsWith("No equilibrium was found. Best responses do not converge: play repeats in a cycle of 2 rounds.", digest.Findings[0]);
        Assert.DoesNotContain(digest.Findings, finding => finding.Contains("ends up"));
        Assert.Equal(2, digest.Tables.Single(table => table.Title == "Rounds that repeat").RowCount);
        Assert.DoesNotContain(digest.Tables.SelectMany(table => table.Figures), column => column.Header == "equilibrium");
    }

    [Theory]
    [InlineData(100, 1, true, "is lowest with point 1: 650 ± 3 less an hour than with point 0.")]
    [InlineData(745, 3, true, "differs between the points by no more than noise.")]
    [InlineData(1000, 900, false, "differs between the points by no more than noise.")]
    [InlineData(750, 0, true, "is the same at every point.")]
    public void Points_are_ranked_by_exploitability_only_if_they_can_be_told_apart(double gain, double se, bool significant, string sentence)
    {
        IncentivesPoint first = (IncentivesPoint)Saved("incentives").Points[0];
        PlayerIncentive other = first.Players["mid"] with { Gain = new(gain, se), Significant = significant };
        Assert.EndsWith(sentence, DigestOf(first, first with { Exploitability = other.Gain, Players = new Dictionary<string, PlayerIncentive> { ["mid"] = other } }).Findings[0]);
    }

    private static Digest DigestOf(params PointResult[] points) => Digest.Of(new() { Command = "", Name = "", Points = points });

    private StudyResult<PointResult> Saved(string command) => SummaryReader.Read(File.ReadAllBytes(Path.Combine(results.Of(command, "pivotal").Folder, "summary.json")));
}
