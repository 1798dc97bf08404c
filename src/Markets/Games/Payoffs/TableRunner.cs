using static System.FormattableString;

namespace Windfall.Markets.Games.Payoffs;

/// <summary>Has a game's tables played.</summary>
/// <param name="play">From what is being done and the tables.</param>
internal sealed class TableRunner(Func<string, PayoffTable[], Task<PlayedTable[]>> play)
{
    /// <summary>More searches in step would only take memory.</summary>
    private const int MostInStep = 168;

    public static TableRunner Of(Laboratory laboratory, int point) =>
        new((step, tables) => laboratory.PlayAsync(Label(laboratory, point, step), point, tables));

    /// <summary>Says where in a game's analysis an experiment belongs.</summary>
    public static string Label(Laboratory laboratory, int point, string step)
    {
        int points = laboratory.Study.Cases.Count;
        return points > 1 ? Invariant($"Point {point + 1} of {points}, {step}") : $"Searching, {step}";
    }

    public async Task<PlayedTable> PlayAsync(string step, PayoffTable table) => (await play(step, [table]))[0];

    public Task<PlayedTable[]> PlayAllAsync(string step, PayoffTable[] tables) =>
        tables.Length == 0 ? Task.FromResult<PlayedTable[]>([]) : play(step, tables);

    /// <summary>
    /// Runs several searches in step: whenever all that are still going have asked, their tables go into one experiment,
    /// in a fixed order. Each may have only one question open at a time.
    /// </summary>
    public async Task<T[]> InStepAsync<T>(int count, Func<TableRunner, int, Task<T>> search)
    {
        if (count == 1)
        {
            return [await search(this, 0)];
        }

        List<T> results = [];
        foreach (var some in new Interval(0, count).Split(MostInStep))
        {
            Mailbox[] mailboxes = [.. Enumerable.Range(0, some.Count).Select(_ => new Mailbox())];
            Task<T>[] searches = [.. mailboxes.Select((mailbox, offset) => Task.Run(() => search(new(mailbox.Post), some.First + offset)))];
            await AnswerUntilDoneAsync(mailboxes, searches);
            results.AddRange(await Task.WhenAll(searches));
        }

        return [.. results];
    }

    private async Task AnswerUntilDoneAsync(Mailbox[] mailboxes, Task[] searches)
    {
        while (true)
        {
            List<Question> questions = [];
            foreach (var (mailbox, search) in mailboxes.Zip(searches))
            {
                if (await mailbox.TakeAsync(search) is { } question)
                {
                    questions.Add(question);
                }
            }

            if (questions.Count == 0)
            {
                return;
            }

            Queue<PlayedTable> answers = new(await play(questions[0].Step, [.. questions.SelectMany(question => question.Tables)]));
            foreach (var question in questions)
            {
                question.Reply.SetResult(Array.ConvertAll(question.Tables, _ => answers.Dequeue()));
            }
        }
    }

    private sealed record Question(string Step, PayoffTable[] Tables, TaskCompletionSource<PlayedTable[]> Reply);

    private sealed class Mailbox
    {
        private TaskCompletionSource<Question> _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<PlayedTable[]> Post(string step, PayoffTable[] tables)
        {
            Question question = new(step, tables, new(TaskCreationOptions.RunContinuationsAsynchronously));
            _next.SetResult(question);
            return question.Reply.Task;
        }

        /// <summary>A search's next question, or null once it has ended. Its failure surfaces here, so failures come in order.</summary>
        public async Task<Question?> TakeAsync(Task search)
        {
            var asked = _next.Task;
            await await Task.WhenAny(search, asked);
            if (!asked.IsCompleted)
            {
                return null;
            }

            _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
            return await asked;
        }
    }
}
