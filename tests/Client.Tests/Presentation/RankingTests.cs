using System.Text.Json;
using Windfall.Client.Presentation;
using Windfall.Client.Tests.Support;
using Windfall.Markets.Results;

namespace Windfall.Client.Tests.Presentation;

public class RankingTests
{
    [Theory]
    [InlineData(0, "Welfare is the same at every point.", 5, 5, 5)]
    [InlineData(3, "Welfare differs between the points by no more than noise.", 5, 6, 7)]
    [InlineData(0, "Welfare is highest with point 1 and point 2, which tie: 4 more a day than with point 0.", 5, 9, 9)]
    [InlineData(3, "Welfare is highest with point 2 and point 1, which cannot be told apart: 15 ± 3 more a day than with point 0.", 5, 19, 20)]
    [InlineData(3, "Welfare is highest with point 1: 10 ± 3 more a day than with the next best, point 2, and 25 ± 3 more a day than with point 0.", 5, 30, 20)]
    public void Points_that_cannot_be_told_apart_are_not_ranked(double margin, string sentence, params int[] means)
    {
        SweepLayout sweep = new([.. means.Select(_ => new ClearPoint { Set = new Dictionary<string, JsonElement>(), Design = "auction", Hours = [] })]);
        Assert.Equal(sentence, new Ranking(sweep, "Welfare", "a day", point => means[point], (one, other) => new(new(means[one] - means[other], margin))).Sentence(withRunnerUp: true));
    }

    [Fact]
    public void A_swept_key_that_nothing_reads_is_in_the_table_and_in_no_finding()
    {
        using Workspace workspace = new();
        string[] parts = workspace.Windfall("clear", Workspace.Study("pivotal"), "--set", "sweep={market.premium: [0, 30], conventional.mid.price: [30, 40]}").Succeeded().Prose.Split("The market");

        // The middle unit sells 50 MW.
        Assert.Contains("highest with mid.price 30: 500 more than with mid.price 40.", parts[0]);
        Assert.DoesNotContain("premium", parts[0]);
        Assert.Contains("premium", parts[1]);
    }
}
