using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>A finite game that stands for the real one, and grows by what the players' responses find.</summary>
internal interface IGrowingGame
{
    /// <summary>For progress displays.</summary>
    string Activity { get; }

    int MostSteps { get; }

    /// <summary>Steps without a lower regret, after which it is given up.</summary>
    int Patience { get; }

    /// <summary>Whether solving it again would fail as the last try did.</summary>
    bool IsStuck { get; }

    /// <param name="last">Of the play before, for the scale of each player's regret.</param>
    /// <returns>Null if this step finds no play.</returns>
    Task<Mixture?> SolveAsync(Regrets last, int step);

    /// <summary>One player's quick look for better moves against the last solution.</summary>
    Task RespondAsync(Deviations deviations);

    /// <summary>The regret, in units of what is allowed, at which some play is the answer.</summary>
    double GoalFor(Mixture play);

    /// <returns>False if there is no use in going on.</returns>
    Task<bool> GrowAsync(Regrets regrets);
}

/// <summary>
/// The one loop of mixed and correlated play: solve the finite game, let all players respond at once, add what they find.
/// </summary>
internal static class MixtureSearch
{
    /// <summary>A regret must fall to this share of the least so far to count as progress.</summary>
    private const double Progress = 0.93;

    /// <summary>
    /// Once some play is within the tolerance, going on may take this many times the work so far, for each unit above the aim.
    /// </summary>
    private const double WorkPerMargin = 1.5;

    /// <summary>And at least this many estimated microseconds.</summary>
    private const double WorkForMargin = 2e6;

    /// <param name="known">Any play whose regrets have been measured.</param>
    /// <param name="work">The estimated microseconds after which it begins no further step.</param>
    /// <returns>The play with the least regret, which has been searched in full if it is an equilibrium.</returns>
    public static async Task<Regrets?> RunAsync(IPayoffs payoffs, IGrowingGame game, Regrets known, double work)
    {
        double start = payoffs.Work.Spent;
        double end = start + work;
        Regrets? best = null;
        Regrets? within = null;
        var last = known;
        int lastProgress = 0;
        bool GoesOn(int step) => step < game.MostSteps && step - lastProgress < game.Patience && !game.IsStuck && payoffs.Work.Spent < end;
        for (int step = 0; GoesOn(step); step++)
        {
            payoffs.Announce(Invariant($"{game.Activity}, step {step + 1}"));
            if (await game.SolveAsync(last, step) is not { } play)
            {
                continue;
            }

            last = await Regrets.Of(payoffs, play, known.Tolerance).LookAsync(payoffs, game.RespondAsync);
            payoffs.EndRound(last.Worst);

            // A quick look may miss something, so play that could be the answer gets the whole search.
            if (last.Worst <= game.GoalFor(play) && (await last.SearchAsync(payoffs)).Worst <= game.GoalFor(play))
            {
                return last;
            }

            lastProgress = best is null || last.Worst < Progress * best.Worst ? step : lastProgress;
            best = best is null || last.Worst < best.Worst ? last : best;
            bool goesOn = await game.GrowAsync(last);
            if (last.Worst <= 1 && (await last.SearchAsync(payoffs)).Worst <= 1)
            {
                double spent = payoffs.Work.Spent;
                end = Math.Min(end, spent + Math.Max(WorkPerMargin * (last.Worst - Regrets.Aim) * (spent - start), WorkForMargin));
                within = within is null || last.Worst < within.Worst ? last : within;
            }

            if (!goesOn)
            {
                break;
            }
        }

        return within ?? best;
    }
}
