namespace Windfall.Markets.Games;

/// <summary>Where a game has its tables played.</summary>
internal sealed class Bench(Func<string, PayoffTable[], Task<PlayedTable[]>> ask)
{
    public static Bench Of(Laboratory laboratory, int point) => new((step, tables) => laboratory.PlayAsync(Label(laboratory, point, step), point, tables));

    /// <summary>Says where in a game's analysis an experiment belongs.</summary>
    public static string Label(Laboratory laboratory, int point, string step) =>
        laboratory.Study.Cases.Count is > 1 and int points ? FormattableString.Invariant($"Point {point + 1} of {points}, {step}") : $"Searching, {step}";

    public Task<PlayedTable[]> AskAsync(string step, params PayoffTable[] tables) => tables.Length == 0 ? Task.FromResult<PlayedTable[]>([]) : ask(step, tables);

    /// <summary>
    /// Runs several searches in step: whenever all that are still going have asked, their tables go into one experiment,
    /// in a fixed order. Each may have only one question open at a time.
    /// </summary>
    public async Task<T[]> InStepAsync<T>(int count, Func<Bench, int, Task<T>> work)
    {
        if (count == 1)
        {
            return [await work(this, 0)];
        }

        Lane[] lanes = [.. Enumerable.Range(0, count).Select(_ => new Lane())];
        Task<T>[] tasks = [.. lanes.Select((lane, index) => Task.Run(() => work(new(lane.Post), index)))];
        while (true)
        {
            List<Question> questions = [];
            foreach (var (lane, task) in lanes.Zip(tasks))
            {
                // A failure surfaces here, so it is the first in order whichever came first in time.
                await await Task.WhenAny(task, lane.Asked.Task);
                if (lane.Asked.Task.IsCompleted)
                {
                    questions.Add(await lane.Asked.Task);
                    lane.Asked = new(TaskCreationOptions.RunContinuationsAsynchronously);
                }
            }

            if (questions.Count == 0)
            {
                return await Task.WhenAll(tasks);
            }

            Queue<PlayedTable> answers = new(await ask(questions[0].Step, [.. questions.SelectMany(question => question.Tables)]));
            questions.ForEach(question => question.Reply.SetResult(Array.ConvertAll(question.Tables, _ => answers.Dequeue())));
        }
    }

    private sealed record Question(string Step, PayoffTable[] Tables, TaskCompletionSource<PlayedTable[]> Reply);

    private sealed class Lane
    {
        public TaskCompletionSource<Question> Asked { get; set; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<PlayedTable[]> Post(string step, PayoffTable[] tables)
        {
            Question question = new(step, tables, new(TaskCreationOptions.RunContinuationsAsynchronously));
            Asked.SetResult(question);
            return question.Reply.Task;
        }
    }
}
