namespace Windfall.Grains.Actors;

/// <summary>Asks a batch's participants for their standing bids. Those that a game's trials have in common are asked for once.</summary>
internal sealed class BidCollector(BatchActors actors, PreparedStudy study, Batch batch, PhaseTelemetry telemetry)
{
    private TrialBids? _common;
    private (Assignment Assignment, TrialBids Bids)? _lastVaried;

    /// <summary>For these periods and their lookahead.</summary>
    public async Task<TrialBids> CollectAsync(Assignment assignment, Interval periods)
    {
        using var timing = telemetry.Time(Phase.Bids);
        if (assignment.IsAlone)
        {
            return await AskEverybodyAsync(assignment.Trial, NeededFor(assignment, periods));
        }

        if (_lastVaried is not { } known || !ReferenceEquals(known.Assignment, assignment))
        {
            var needed = NeededFor(assignment, assignment.Periods);
            var common = await CommonAsync(needed);
            known = (assignment, common with { Varied = await AskSidesAsync(assignment, needed) });
            _lastVaried = known;
        }

        return known.Bids;
    }

    private static Interval NeededFor(Assignment assignment, Interval periods) =>
        assignment.IsSteady ? periods with { Count = 1 } : assignment.Case.WithLookahead(periods);

    /// <summary>A batch may hold a part for each of many periods, so it asks ahead for those that are still to come.</summary>
    private async Task<TrialBids> CommonAsync(Interval needed)
    {
        if (_common is null || needed.First < _common.Periods.First || needed.End > _common.Periods.End)
        {
            var written = new TrialSetup(study, batch.Trials[0]);
            int endOfBatch = batch.Pieces!.SelectMany(piece => piece.Content.Parts).Max(part => part.Periods.End);
            int ahead = written.IsSteady ? needed.End : Math.Min(endOfBatch, needed.First + written.Case.Work.StretchPeriods);
            _common = await AskEverybodyAsync(written, needed with { Count = Math.Max(needed.End, ahead) - needed.First });
        }

        return _common;
    }

    private async Task<TrialBids> AskEverybodyAsync(TrialSetup trial, Interval periods)
    {
        TrialSetup?[] only = [trial];
        var answers = await Task.WhenAll(
            trial.Case.Participants.Select((_, index) => actors.Participant(trial.Case, index).BidAsync(only, index, periods)));
        return new(trial.Case, periods, Array.ConvertAll(answers, answer => answer.Value[0]!));
    }

    private async Task<VariedBids[]> AskSidesAsync(Assignment assignment, Interval periods)
    {
        List<VariedBids> varied = [];
        foreach (var (place, side) in assignment.Sides.Index())
        {
            foreach (int member in side.Members)
            {
                var answer = await actors.Participant(assignment.Case, member).BidAsync(side.Setups, member, periods);
                varied.Add(new(place, member, periods.First, answer.Value));
            }
        }

        return [.. varied];
    }
}
