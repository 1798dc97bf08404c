using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Client.Tests.Support;

namespace Windfall.Client.Tests.Packaging;

public class SampleTests
{
    [Fact]
    public void The_added_strategy_gains_what_the_closed_form_says()
    {
        using Workspace workspace = new();
        Match gain = Regex.Match(workspace.Run(Path.Combine(AppContext.BaseDirectory, "CustomStrategy")).Succeeded().Output, @"adds (\S+) \(standard error (\S+)\)");
        double[] figures = [.. gain.Groups.Values.Skip(1).Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture))];

        // Imbalance costs slope × variance, and a foresight of one half removes half of the variance.
        Assert.InRange(figures[1], 0.1, 3);
        Assert.Equal(0.1 * 30 * 30 / 2, figures[0], 4 * figures[1]);
    }
}
