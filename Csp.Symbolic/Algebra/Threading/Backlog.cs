using System.Runtime.ExceptionServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// The values that one <see cref="Work.InParallel"/> has postponed. The first failure among them ends them all, and
/// is thrown to whoever asks for one next.
/// </summary>
/// <param name="crew">The threads.</param>
/// <param name="enter">Gives another thread the token and the allowance of this work.</param>
internal sealed class Backlog(Crew crew, Func<Work> enter) : IDisposable
{
    // Only the thread that began the work adds to this.
    private readonly Queue<Chore> chores = [];
    private volatile Exception? failure;
    private volatile bool isAbandoned;

    public Chore Add(Action body, ReadOnlySpan<Chore> inputs)
    {
        while (chores.TryPeek(out var oldest) && oldest.IsDone)
        {
            chores.Dequeue();
        }

        var chore = crew.Post(() => Run(body), inputs);
        chores.Enqueue(chore);
        return chore;
    }

    /// <summary>Returns when the chore has run, or when it never will because the work was abandoned.</summary>
    public void Finish(Chore chore)
    {
        crew.HelpUntilDone(chore);
        ThrowIfFailed();
    }

    public void FinishAll()
    {
        while (chores.TryDequeue(out var chore))
        {
            Finish(chore);
        }

        ThrowIfFailed();
    }

    /// <summary>Skips what has not been started, and leaves no thread at work.</summary>
    public void Dispose()
    {
        isAbandoned = true;
        FinishAll();
    }

    private void ThrowIfFailed()
    {
        if (failure is { } error && !isAbandoned)
        {
            ExceptionDispatchInfo.Throw(error);
        }
    }

    private void Run(Action body)
    {
        if (failure is not null || isAbandoned)
        {
            return;
        }

        try
        {
            using var work = enter();
            body();
        }
        catch (Exception error)
        {
            failure ??= error;
        }
    }
}

/// <summary>A value that some thread will compute. Asking for it early means helping until it is there.</summary>
internal sealed class Postponed<T>
    where T : class
{
    private readonly Backlog backlog;
    private volatile Func<T>? compute;
    private volatile T? value;

    /// <param name="backlog">The work that it belongs to.</param>
    /// <param name="compute">It must not depend on when it runs, nor change what others depend on.</param>
    /// <param name="inputs">The chores of the postponed values that it reads.</param>
    public Postponed(Backlog backlog, Func<T> compute, params ReadOnlySpan<Chore> inputs)
    {
        this.backlog = backlog;
        this.compute = compute;
        Chore = backlog.Add(Compute, inputs);
    }

    public Chore Chore { get; }

    public bool IsKnown => value is not null;

    public T Value => value ?? Await();

    private void Compute()
    {
        if (compute is { } function)
        {
            value = function();

            // It holds the operands, which may now be garbage.
            compute = null;
        }
    }

    private T Await()
    {
        backlog.Finish(Chore);

        // A value that has outlived abandoned work is computed on the spot.
        Compute();
        return value!;
    }
}
