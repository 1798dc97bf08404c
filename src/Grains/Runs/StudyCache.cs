using System.Diagnostics;
using System.Text.Json;
using Windfall.Grains.Hosting;
using Windfall.Grains.Messages;
using Windfall.Grains.Storage;

namespace Windfall.Grains.Runs;

/// <summary>The studies that a silo is working on, each checked and prepared once.</summary>
internal sealed class StudyCache(RunStore store, SiloSettings settings)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, (Task<PreparedStudy> Study, long Used)> _studies = [];

    /// <exception cref="StudyException">The study cannot be used.</exception>
    public async Task<PreparedStudy> AdmitAsync(string run, LazyJson<Study> study)
    {
        PreparedStudy prepared = await Task.Run(() => Prepare(study));
        lock (_gate)
        {
            _studies[run] = (Task.FromResult(prepared), Stopwatch.GetTimestamp());
        }

        return prepared;
    }

    /// <summary>Takes the study from storage if this silo has not seen it yet.</summary>
    public Task<PreparedStudy> GetAsync(string run)
    {
        lock (_gate)
        {
            Task<PreparedStudy> study = _studies.TryGetValue(run, out var known) && !known.Study.IsFaulted ? known.Study : Task.Run(() => LoadAsync(run));
            _studies[run] = (study, Stopwatch.GetTimestamp());
            return study;
        }
    }

    /// <summary>Counts as a use, if the study is here.</summary>
    public void Keep(string run)
    {
        lock (_gate)
        {
            if (_studies.TryGetValue(run, out var known))
            {
                _studies[run] = (known.Study, Stopwatch.GetTimestamp());
            }
        }
    }

    public void RemoveUnusedFor(TimeSpan time)
    {
        lock (_gate)
        {
            _studies.Where(entry => Stopwatch.GetElapsedTime(entry.Value.Used) > time).ToList().ForEach(entry => _studies.Remove(entry.Key));
        }
    }

    public void Remove(string run)
    {
        lock (_gate)
        {
            _studies.Remove(run);
        }
    }

    private async Task<PreparedStudy> LoadAsync(string run) =>
        Prepare((RunId.IsValid(run) ? await store.Open(run).Study.ReadAsync() : null) ?? throw new ClusterException("The run's study is not in storage."));

    private PreparedStudy Prepare(LazyJson<Study> json)
    {
        Study study;
        try
        {
            study = json.Open();
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or FormatException)
        {
            throw new StudyException("study", $"the silo cannot read it: {exception.Message}");
        }

        return StudyValidator.Check(study, settings.Extensions) is { Count: > 0 } problems
            ? throw new StudyException(problems)
            : new(study, settings.Extensions);
    }
}
