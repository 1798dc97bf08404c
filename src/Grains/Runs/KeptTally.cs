using System.Text.Json;
using Windfall.Grains.Messages;

namespace Windfall.Grains.Runs;

/// <summary>One experiment's tally, live while batches are merged and as JSON once it is finished and saved.</summary>
internal sealed class KeptTally(SavedExperiment? saved)
{
    private readonly Lock _gate = new();
    private SavedExperiment? _saved = saved;
    private (BatchPlan Plan, Fingerprint Fingerprint, ExperimentTally Tally)? _live;

    /// <summary>Ends when the latest call for this experiment does; null until there is one.</summary>
    public Task? LastCall { get; set; }

    /// <summary>The tally to carry on from, and whether saved work had to be thrown away.</summary>
    public (ExperimentTally Tally, bool Discarded) Open(BatchPlan plan, Fingerprint fingerprint)
    {
        lock (_gate)
        {
            ExperimentTally? known = _live?.Tally ?? (_saved?.Fingerprint == fingerprint ? Restore(_saved, plan) : null);
            bool discarded = known is null && _saved is not null;
            _saved = discarded ? null : _saved;
            _live = (plan, fingerprint, known ?? new());
            return (_live.Value.Tally, discarded);
        }
    }

    public void Merge(BatchResult result)
    {
        lock (_gate)
        {
            (BatchPlan plan, _, ExperimentTally tally) = _live ?? throw new InvalidOperationException("The tally is not open.");
            tally.Merge(plan, result);
        }
    }

    /// <summary>Null while there is nothing to save. Each state is written only once, since a game has hundreds of tallies.</summary>
    public SavedExperiment? Save()
    {
        lock (_gate)
        {
            if (_live is var (plan, fingerprint, tally))
            {
                if (tally.Merged > (_saved?.Merged ?? 0))
                {
                    _saved = new(tally.Merged, fingerprint, new LazyJson<SavedTally>(SavedTally.Of(tally, plan)).Seal());
                }

                _live = tally.Merged == plan.Count ? null : _live;
            }

            return _saved;
        }
    }

    private static ExperimentTally? Restore(SavedExperiment saved, BatchPlan plan)
    {
        try
        {
            // A copy is opened, so that merging never reaches into the checkpoint.
            return saved.Figures?.Seal().Open().Restore(plan, saved.Merged);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }
}
