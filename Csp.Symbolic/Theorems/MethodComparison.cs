using Csp.Symbolic.Algebra;
using Csp.Symbolic.Fenichel;
using Csp.Symbolic.Input;
using Csp.Symbolic.Results;
using Csp.Symbolic.Series;
using Csp.Symbolic.Theorems;

namespace Csp.Symbolic;

/// <summary>
/// The manifolds of CSP, of the intrinsic low-dimensional manifold method, of the zero-derivative principle and of
/// Fraser and Roussel's iteration, each held against the slow manifold.
/// </summary>
public sealed partial class MethodComparison : Result, IResult
{
    // The intrinsic low-dimensional manifold is right through order 1, so its error shows only from here on.
    private const int LeastUsualOrder = 2;

    private MethodComparison(
        Model model,
        IReadOnlyDictionary<string, Expansion> manifold,
        IEnumerable<ComparedMethod> methods,
        Grounds grounds,
        Step step
    )
        : base(model, step.Number, step)
    {
        Manifold = manifold;
        Methods = Shapes.Frozen(methods);
        Grounds = grounds;
    }

    /// <summary>The methods in the order above, each by rising iteration.</summary>
    public IReadOnlyList<ComparedMethod> Methods { get; }

    /// <summary>Whether every first difference comes from an exact subtraction, and none from sample points.</summary>
    public bool IsProved => Grounds == Grounds.Proof;

    static bool IResult.HasFormulas => true;

    /// <summary>The slow manifold.</summary>
    internal IReadOnlyDictionary<string, Expansion> Manifold { get; }

    internal Grounds Grounds { get; }

    internal override Verdict Verdict => Verdict.NothingTested;

    private protected override IReadOnlyList<string> OwnWarnings => BrokenAssumptions.Of(Model, Order);

    /// <summary>Expands each method's manifold, and finds where it first differs from the slow manifold.</summary>
    /// <param name="model">A system in standard form.</param>
    /// <param name="iterations">The last iterate of each method that has iterates.</param>
    /// <param name="order">
    /// The highest power of the small parameter. By default it is one more than the iterations, and at least 2.
    /// </param>
    /// <param name="run">Threads and progress.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="ModelException">The model is not in standard form, or an argument is out of range.</exception>
    public static MethodComparison Of(
        Model model,
        int iterations,
        int? order = null,
        RunOptions? run = null,
        CancellationToken cancellationToken = default
    )
    {
        Computation.Require(iterations, 0, Limits.Iterations, "the number of iterations");
        var highest = order ?? Math.Max(iterations + 1, LeastUsualOrder);
        Computation.RequireOrder(highest);
        var steps = Step.Orders(highest);
        return Computation.InForm(model, steps, Compute, run, cancellationToken);

        IEnumerable<MethodComparison> Compute(Model inForm)
        {
            var standard = inForm.InStandardForm("the methods that are compared assume");
            return standard.IsCompact ? Compact(standard, iterations, steps) : Expanded(standard, iterations, steps);
        }
    }

    private protected override void Declare(Declaration declaration)
    {
        declaration.ExportAs("method_comparison", "The manifolds of CSP and its rivals, and their leading errors");
        declaration.Data.Add("proved", IsProved);
        var methods = new List<Fields>();
        foreach (var method in Methods)
        {
            methods.Add(DeclareMethod(declaration, method));
        }

        declaration.Data.Add("methods", methods);
    }

    private static IEnumerable<MethodComparison> Expanded(Model model, int iterations, IReadOnlyList<Step> steps)
    {
        var system = model.NewExpanded();
        var contest = Contest.Of(model, system, iterations);
        return ByOrder(model, contest, Contest.Subtracted(contest, system.Critical), steps);
    }

    /// <summary>
    /// The differences come from exact subtraction if that is affordable, and otherwise from sample points.
    /// </summary>
    private static IEnumerable<MethodComparison> Compact(Model model, int iterations, IReadOnlyList<Step> steps)
    {
        List<Differences> Subtract()
        {
            var system = model.NewExpanded();
            return [.. Contest.Subtracted(Contest.Of(model, system, iterations), system.Critical).Take(steps.Count)];
        }

        var proofs = model.Analysis.ExpandedFacts is null
            ? null
            : Work.Within(Trials.AllowanceForProof, () => Work.InParallel(Subtract));
        var point = model.NewCompact();
        var contest = Contest.Of(model, point, iterations);
        return ByOrder(model, contest, proofs ?? Contest.Sampled(contest, model, point.System), steps);
    }

    private static IEnumerable<MethodComparison> ByOrder<T>(
        Model model,
        Contest<T> contest,
        IEnumerable<Differences> differences,
        IReadOnlyList<Step> steps
    )
    {
        foreach (var (step, found) in steps.Zip(differences))
        {
            var methods = contest.Entrants.Zip(found.First, (entrant, first) => Method(entrant, first, step.Number));
            yield return new(model, Shapes.Column(model.Fast, contest.H, step.Number), methods, found.Grounds, step);
        }

        ComparedMethod Method(Entrant<T> entrant, Difference? first, int order) =>
            new(entrant.Kind, entrant.Q, Shapes.Column(model.Fast, entrant.Psi, order))
            {
                FirstDifference = first?.Order,
                LeadingError = first is null ? null : LeadingError(entrant, first),
            };

        IReadOnlyDictionary<string, Formula> LeadingError(Entrant<T> entrant, Difference first)
        {
            var error = contest.Error(entrant, first.Order);
            return Shapes.Named(model.Fast, i => Formula.Of(first.Differs[i] ? error[i, 0] : error.Ring.Zero));
        }
    }

    private Fields DeclareMethod(Declaration declaration, ComparedMethod method)
    {
        var fields = new Fields { ["method"] = method.Name };
        fields.AddUnlessNull("q", method.Iteration);
        var name = method.Name.Replace('-', '_');
        var subject = $"the {method.Name} manifold";
        if (method.Iteration is { } q)
        {
            name += $"_{q}";
            subject += $" at q = {q}";
        }

        declaration.Add(fields, "psi", Quantity.Vector($"psi_{name}", $"The fast variables on {subject}.", method.Psi));
        fields.Add("firstDifference", method.FirstDifference);
        if (method.LeadingError is not { } error)
        {
            fields.Add("leadingError", null);
            return fields;
        }

        var meaning =
            $"The coefficient of {Model.Small}^{method.FirstDifference}, the first that is not zero, "
            + $"in {subject} less the slow manifold.";
        declaration.Add(fields, "leadingError", Quantity.Vector($"error_{name}", meaning, error));
        return fields;
    }
}
