using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Tests.Algebra;

public class ParallelTests
{
    private static T On<T>(int threads, Func<T> job)
    {
        using var work = Work.Begin(threads, default);

        // Until then no helper is called.
        Thread.Sleep(2 * Crew.TimeAlone);
        return job();
    }

    private static Result Compute(string job) =>
        job switch
        {
            "manifold" => SlowManifold.Of(Engine.Bundled("inhibition"), 6),
            "relations" => SlowManifold.Of(Model.Parse("x' = eps*(a*z + b)\nz' = sin(x) - (c + sqrt(a + x))*z"), 5),
            "kernels" => FastFibers.Of(Model.Parse("x' = eps*(a*z^2 + b*x)\nz' = atan(x) - (c + x)*z"), 6),
            "iterate" => CspIterates.Of(Engine.Bundled("inhibition"), 2),
            _ => Verification.Of(Engine.Bundled("mmh"), 7),
        };

    [Test]
    public void NeitherTheResultNorItsCountOfWorkDependsOnTheThreads(
        [Values("manifold", "relations", "kernels", "iterate", "verify")] string job
    )
    {
        (string Json, long Spent) Run()
        {
            var result = Work.Within(long.MaxValue / 2, () => Compute(job), out var spent);
            return (result.ToString(OutputFormat.Json), spent);
        }

        var inOrder = On(1, Run);
        Assert.That(new[] { On(2, Run), On(7, Run) }, Is.All.EqualTo(inOrder));
    }

    [Test]
    public void AnAllowanceIsSpentAtTheSameCountOnAnyThreads([Values(1, 4)] int threads)
    {
        var model = Engine.Bundled("inhibition");
        Work.Within(long.MaxValue / 2, () => On(1, () => SlowManifold.Of(model, 6)), out var needed);
        Assert.That(On(threads, () => Work.Within(needed, () => SlowManifold.Of(model, 6))), Is.Not.Null);
        Assert.That(On(threads, () => Work.Within(needed - 1, () => SlowManifold.Of(model, 6))), Is.Null);
    }

    [Test]
    public void AValueIsComputedAfterItsInputs()
    {
        int Chain()
        {
            var last = new Postponed<List<int>>(Work.Backlog, () => [0]);
            for (var i = 0; i < 500; i++)
            {
                var before = last;
                last = new(Work.Backlog, () => [before.IsKnown ? before.Value[0] + 1 : -1], before.Chore);
            }

            return last.Value[0];
        }

        Assert.That(On(4, () => Work.InParallel(Chain)), Is.EqualTo(500));
    }

    [Test]
    public void AFailureReachesTheCallerEvenIfNobodyAsksForTheValue() =>
        Assert.That(
            () =>
                On(2, () =>
                    Work.InParallel(() => new Postponed<string>(Work.Backlog, () => throw new OverflowException()))
                ),
            Throws.TypeOf<OverflowException>()
        );

    [Test]
    public void AValueOutlivesWorkThatFailed()
    {
        Postponed<string> second = null;
        bool Fail()
        {
            var first = new Postponed<string>(Work.Backlog, () => throw new OverflowException());
            second = new(Work.Backlog, () => "still there", first.Chore);
            return true;
        }

        Assert.That(() => On(2, () => Work.InParallel(Fail)), Throws.TypeOf<OverflowException>());
        Assert.That(second.IsKnown, Is.False);
        Assert.That(second.Value, Is.EqualTo("still there"));
    }

    [Test]
    public void NoMoreThreadsWorkThanWereAskedFor([Values(1, 3)] int threads)
    {
        var busy = 0;
        string Visit(int _)
        {
            var now = Interlocked.Increment(ref busy);
            Thread.Sleep(1);
            Interlocked.Decrement(ref busy);
            return new('x', now);
        }

        var seen = On(threads, () =>
            Work.InParallel(() => Enumerable.Range(0, 60).SelectAhead(Visit, _ => true).ToList())
        );
        Assert.That(seen.Max(mark => mark.Length), Is.InRange(1, threads));
    }

    [Test]
    public void APipelineKeepsTheOrderAndRunsOnlyALittleAhead()
    {
        var taken = 0;
        var items = Enumerable.Range(0, 100).Select(i => taken = i);
        List<(string Item, int Ahead)> Run() =>
            [.. items.SelectAhead(i => $"{i}", i => i % 3 != 0).Select((item, place) => (item, taken - place))];
        var steps = On(2, () => Work.InParallel(Run));
        Assert.That(steps.Select(step => step.Item), Is.EqualTo(Enumerable.Range(0, 100).Select(i => $"{i}")));
        Assert.That(steps.Max(step => step.Ahead), Is.InRange(1, 8));
    }
}
