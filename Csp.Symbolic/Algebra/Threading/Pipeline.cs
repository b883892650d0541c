namespace Csp.Symbolic.Algebra;

/// <summary>Lets other threads prepare the next items of a sequence while the caller uses one.</summary>
internal static class Pipeline
{
    // Enough to keep every thread busy, and few enough to bound the memory.
    private const int ItemsPerThread = 2;

    /// <summary>
    /// Maps the items, in order. Inside <see cref="Work.InParallel"/>, those that are worth a thread are mapped ahead.
    /// </summary>
    public static IEnumerable<TResult> SelectAhead<T, TResult>(
        this IEnumerable<T> items,
        Func<T, TResult> map,
        Func<T, bool> isWorthThread
    )
        where TResult : class
    {
        var backlog = Work.Backlog;
        var waiting = new Queue<Item<TResult>>();
        var postponed = 0;
        foreach (var item in items)
        {
            if (backlog is not null && isWorthThread(item))
            {
                waiting.Enqueue(new(null, new(backlog, () => map(item))));
                postponed++;
            }
            else
            {
                waiting.Enqueue(new(map(item), null));
            }

            while (waiting.TryPeek(out var first) && (first.Later is null || postponed > ItemsPerThread * Work.Threads))
            {
                waiting.Dequeue();
                postponed -= first.Later is null ? 0 : 1;
                yield return first.Value;
            }
        }

        while (waiting.TryDequeue(out var first))
        {
            yield return first.Value;
        }
    }

    private sealed record Item<T>(T? Now, Postponed<T>? Later)
        where T : class
    {
        public T Value => Now ?? Later!.Value;
    }
}
