using System.Runtime.ExceptionServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// The cancellation token, threads and allowance of the computation on this thread. They are ambient because
/// arithmetic operators have no room for arguments. An allowance counts products of terms, never time, so what it
/// decides is the same on every machine.
/// </summary>
internal sealed class Work : IDisposable
{
    /// <summary>What one operand of a node of a graph costs, in products of terms.</summary>
    public const int StepCost = 16;

    [ThreadStatic]
    private static Work? current;

    private readonly Work? outer = current;
    private readonly CancellationToken token;
    private readonly Crew crew;
    private readonly Allowance? allowance;
    private Backlog? backlog;

    private Work(Crew crew, Allowance? allowance, CancellationToken token)
    {
        this.crew = crew;
        this.allowance = allowance;
        this.token = token.CanBeCanceled ? token : outer?.token ?? default;
        current = this;
    }

    public static int Threads => current?.crew.Threads ?? Environment.ProcessorCount;

    /// <summary>Where values may be postponed, or null if all must be computed in order.</summary>
    public static Backlog? Backlog => current?.backlog;

    private static Crew Crew => current?.crew ?? new(Threads);

    /// <summary>
    /// Holds until it is disposed. A token that cannot be cancelled, or a null count, leaves the outer one in force.
    /// </summary>
    public static Work Begin(int? threads, CancellationToken token) =>
        new(threads is { } count && count != Threads ? new(count) : Crew, current?.allowance, token);

    /// <summary>Postpones nothing until it is disposed.</summary>
    public static Work BeginInOrder() => Begin(null, default);

    /// <summary>
    /// Runs a job whose large operations may be postponed to other threads, and waits for them all. Their values and
    /// the sum of their counts are those of a run in order. How far a job got before it failed is not, so nothing
    /// may be decided by its remains. That is why any other scope inside this one runs in order again.
    /// </summary>
    public static T InParallel<T>(Func<T> job)
    {
        if (Threads == 1)
        {
            return job();
        }

        using var work = BeginInOrder();
        using var backlog = new Backlog(work.crew, () => new(work.crew, work.allowance, work.token));
        work.backlog = backlog;
        var result = job();
        backlog.FinishAll();
        return result;
    }

    public static void InParallel(Action job) =>
        InParallel(() =>
        {
            job();
            return true;
        });

    /// <summary>Waits for all that this thread has postponed, before a change that it must not see.</summary>
    public static void FinishPostponed()
    {
        for (var work = current; work is not null; work = work.outer)
        {
            work.backlog?.FinishAll();
        }
    }

    /// <summary>
    /// Charges nothing to the allowances that are in force. Work whose result is kept for later callers needs this,
    /// or what they can afford would depend on who came first.
    /// </summary>
    public static Work BeginUncounted() => new(Crew, null, default);

    /// <summary>The result of a job, or null if it would take more than so many products of terms.</summary>
    public static T? Within<T>(long products, Func<T?> job)
        where T : class => Within(products, job, out _);

    public static T? Within<T>(long products, Func<T?> job, out long spent)
        where T : class
    {
        var allowance = new Allowance(products, current?.allowance);
        using var work = new Work(Crew, allowance, default);
        try
        {
            return job();
        }
        catch (AllowanceSpentException) when (allowance.Left < 0)
        {
            return null;
        }
        finally
        {
            spent = products - allowance.Left;
        }
    }

    /// <summary>Runs a job, and calls back once if it passes so many products of terms.</summary>
    public static T Noticing<T>(long products, Action notice, Func<T> job)
    {
        using var work = new Work(Crew, new(products, current?.allowance) { Notice = notice }, default);
        return job();
    }

    /// <summary>
    /// Counts work that is about to be done, and abandons the job of <see cref="Within{T}(long, Func{T})"/> that
    /// it would overdraw.
    /// </summary>
    public static void Charge(long products)
    {
        for (var allowance = current?.allowance; allowance is not null; allowance = allowance.Outer)
        {
            if (allowance.Spend(products))
            {
                continue;
            }

            if (allowance.Notice is null)
            {
                throw new AllowanceSpentException();
            }

            allowance.Left = long.MaxValue;
            allowance.Notice();
        }
    }

    /// <summary>What to throw to abandon the innermost job that has an allowance, as if that were spent.</summary>
    public static Exception GiveUp()
    {
        current?.allowance?.Left = -1;
        return new AllowanceSpentException();
    }

    public static void ChargeSteps(long operands) => Charge(operands * StepCost);

    public static void ThrowIfCancelled() => current?.token.ThrowIfCancellationRequested();

    /// <summary>
    /// Runs independent jobs. Each thread calls <paramref name="start"/> once, for a worker with scratch space
    /// of its own.
    /// </summary>
    public static void For(int count, bool worthThreads, Func<Action<int>> start)
    {
        var token = current?.token ?? default;
        var crew = Crew;
        var helpers = worthThreads ? Math.Min(crew.Threads, count) - 1 : 0;
        var next = -1;
        ExceptionDispatchInfo? failure = null;

        void Drain()
        {
            try
            {
                using var scope = new Work(crew, null, token);
                var job = start();
                while (failure is null)
                {
                    var index = Interlocked.Increment(ref next);
                    if (index >= count)
                    {
                        break;
                    }

                    token.ThrowIfCancellationRequested();
                    job(index);
                }
            }
            catch (Exception error)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        var chores = new Chore[Math.Max(0, helpers)];
        for (var i = 0; i < chores.Length; i++)
        {
            chores[i] = crew.Post(Drain);
        }

        Drain();
        foreach (var chore in chores)
        {
            crew.Dismiss(chore);
        }

        failure?.Throw();
    }

    public void Dispose() => current = outer;

    private sealed class Allowance(long products, Allowance? outer)
    {
        private long left = products;

        public long Left
        {
            get => Interlocked.Read(ref left);
            set => Interlocked.Exchange(ref left, value);
        }

        public Allowance? Outer => outer;

        /// <summary>If set, spending it abandons nothing, and this is called instead.</summary>
        public Action? Notice { get; init; }

        /// <summary>False if that overdraws it.</summary>
        public bool Spend(long cost) => Interlocked.Add(ref left, -cost) >= 0;
    }

    /// <summary>It is no arithmetic exception, so that nothing takes it for a formula without a value.</summary>
    private sealed class AllowanceSpentException : Exception;
}
