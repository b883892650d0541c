using System.Diagnostics;

namespace Csp.Symbolic.Algebra;

/// <summary>A piece of work for a <see cref="Crew"/>, which alone reads and writes its state.</summary>
internal sealed class Chore(Action body, long number)
{
    private volatile bool isDone;

    /// <summary>Null once it has been started or withdrawn. It must not throw.</summary>
    public Action? Body { get; set; } = body;

    public long Number => number;

    public int UnfinishedInputs { get; set; }

    public List<Chore> Followers { get; } = [];

    public bool IsDone
    {
        get => isDone;
        set => isDone = value;
    }
}

/// <summary>
/// The threads of one computation: the caller's, and helpers from the pool while there is work for them. The oldest
/// chore that is ready goes first, so that no more values are alive than if all ran in order. A thread that needs a
/// chore does not depend on any helper turning up.
/// </summary>
internal sealed class Crew(int threads) : IThreadPoolWorkItem
{
    // Starting the pool's threads would slow a job that is over this soon. The clock decides only who does a chore.
    public static readonly TimeSpan TimeAlone = TimeSpan.FromMilliseconds(10);

    // Waking a thread takes longer than many a chore, so an idle one first keeps looking for some tens of microseconds.
    private const int LooksBeforeSleeping = 400;
    private const int SpinsPerLook = 4;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly object gate = new();
    private PriorityQueue<Chore, long>? ready;
    private long posted;
    private int blocked;
    private int freeSeats = threads - 1;
    private int lookingHelpers;

    // Changes whenever a chore becomes ready or is done.
    private volatile int news;

    public int Threads => threads;

    /// <summary>Adds a chore, which starts only after those that it needs.</summary>
    public Chore Post(Action body, params ReadOnlySpan<Chore> inputs)
    {
        lock (gate)
        {
            // The room is made here, so that a helper never runs out of memory outside a chore.
            ready ??= new();
            ready.EnsureCapacity(ready.Count + blocked + 1);
            var chore = new Chore(body, posted);
            posted++;
            foreach (var input in inputs)
            {
                if (!input.IsDone)
                {
                    input.Followers.Add(chore);
                    chore.UnfinishedInputs++;
                }
            }

            blocked++;
            if (chore.UnfinishedInputs == 0)
            {
                MakeReady(chore);
                Announce();
            }

            return chore;
        }
    }

    /// <summary>Runs whatever is ready until this chore is done.</summary>
    public void HelpUntilDone(Chore chore)
    {
        while (!chore.IsDone)
        {
            var seen = news;
            if (!TryRunOne() && !chore.IsDone)
            {
                AwaitNews(seen);
            }
        }
    }

    /// <summary>
    /// Takes back a chore that nothing follows, or waits for it if it has been started. It runs no other chore, so
    /// the caller may hold a lock.
    /// </summary>
    public void Dismiss(Chore chore)
    {
        lock (gate)
        {
            if (chore.Body is not null)
            {
                chore.Body = null;
                return;
            }
        }

        for (var seen = news; !chore.IsDone; seen = news)
        {
            AwaitNews(seen);
        }
    }

    private void MakeReady(Chore chore)
    {
        blocked--;
        ready!.Enqueue(chore, chore.Number);
        if (freeSeats > 0 && ready.Count > lookingHelpers && Stopwatch.GetElapsedTime(start) > TimeAlone)
        {
            freeSeats--;
            lookingHelpers++;
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
    }

    private void Announce()
    {
        news = unchecked(news + 1);
        Monitor.PulseAll(gate);
    }

    void IThreadPoolWorkItem.Execute()
    {
        while (true)
        {
            var seen = news;
            if (TryRunOne(isHelper: true) || LookForNews(seen))
            {
                continue;
            }

            lock (gate)
            {
                if (news == seen)
                {
                    lookingHelpers--;
                    freeSeats++;
                    return;
                }
            }
        }
    }

    private bool TryRunOne(bool isHelper = false)
    {
        Chore? chore;
        Action? body;
        lock (gate)
        {
            do
            {
                if (ready is null || !ready.TryDequeue(out chore, out _))
                {
                    return false;
                }

                body = chore.Body;
            } while (body is null);
            chore.Body = null;
            lookingHelpers -= isHelper ? 1 : 0;
        }

        body();
        lock (gate)
        {
            lookingHelpers += isHelper ? 1 : 0;
            chore.IsDone = true;
            foreach (var follower in chore.Followers)
            {
                follower.UnfinishedInputs--;
                if (follower.UnfinishedInputs == 0)
                {
                    MakeReady(follower);
                }
            }

            chore.Followers.Clear();
            Announce();
        }

        return true;
    }

    private bool LookForNews(int seen)
    {
        for (var look = 0; look < LooksBeforeSleeping && news == seen; look++)
        {
            Thread.SpinWait(SpinsPerLook);
        }

        return news != seen;
    }

    private void AwaitNews(int seen)
    {
        if (LookForNews(seen))
        {
            return;
        }

        lock (gate)
        {
            while (news == seen)
            {
                Monitor.Wait(gate);
            }
        }
    }
}
