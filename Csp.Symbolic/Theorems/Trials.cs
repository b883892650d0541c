using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Models;
using Csp.Symbolic.Results;
using Csp.Symbolic.Series;

namespace Csp.Symbolic.Theorems;

/// <summary>What a verdict rests on.</summary>
internal enum Grounds
{
    /// <summary>Exact subtraction.</summary>
    Proof,

    /// <summary>
    /// Exact subtraction, where a difference with functions in it was then found to vanish at sample points.
    /// </summary>
    SampledRelations,

    /// <summary>Both sides were evaluated at sample points, modulo a prime.</summary>
    Residues,

    /// <summary>Both sides were evaluated at sample points, to 320 bits.</summary>
    Reals,
}

/// <summary>The claims through one iteration, and what their verdicts rest on.</summary>
internal sealed record Findings(IReadOnlyList<Claim> Claims, Grounds Grounds);

/// <summary>The ways to put the claims to the test. Each gives the findings through iteration 0, 1 and so on.</summary>
internal static class Trials
{
    public const int PointsModuloPrime = 3;
    public const int PointsInReals = 2;

    // Products of terms for the exact subtractions of one iteration, and for each leading error.
    public const long AllowanceForProof = 50_000_000;
    private const long AllowanceForError = 400_000 * Work.StepCost;

    /// <summary>By exact subtraction, with the leading errors multiplied out.</summary>
    public static IEnumerable<Findings> Expanded(Model model, CspOptions options) =>
        Exactly(model, options, hasErrors: true);

    /// <summary>
    /// By exact subtraction if that is affordable, and otherwise at sample points, with compact leading errors.
    /// </summary>
    public static IEnumerable<Findings> Compact(Model model, CspOptions options)
    {
        var errors = new LeadingErrors<Node>(model, Evidence.Of(model, options, model.NewCompact()), AllowanceForError);
        foreach (var findings in ExactlyWhileAffordable(model, options))
        {
            yield return findings with
            {
                Claims = [.. findings.Claims.Select(errors.AddTo)],
            };
        }
    }

    /// <summary>At sample points.</summary>
    public static IEnumerable<Findings> AtPoints(Model model, CspOptions options)
    {
        var system = model.Analysis.NewCompact();
        return GroundsAtPoints(model, system) == Grounds.Residues
            ? Together(model, options, ModularPoints(), Grounds.Residues)
            : Together(model, options, RealPoints(system), Grounds.Reals);
    }

    /// <summary>
    /// A rational model with an explicit manifold is evaluated modulo a prime, where a value that is not zero is a
    /// proof. Functions and implicit roots need real numbers.
    /// </summary>
    public static Grounds GroundsAtPoints(Model model, CompactSystem system)
    {
        var parts = Node.Reached([.. system.G, .. system.H0]);
        if (system.Critical.Unknowns.Count == 0 && !parts.Exists(node => node is Application { Function: not Whole }))
        {
            return Grounds.Residues;
        }

        if (!system.IsSampledOnManifold)
        {
            throw new ModelException(
                model.Equations.EquationOf(model.Fast[0]),
                "this model is too large for an exact subtraction, and no point of its critical manifold was found to evaluate at",
                "Give its parameters and a point near the manifold on a 'values' line."
            );
        }

        return Grounds.Reals;
    }

    public static Evaluator<ulong>[] ModularPoints() =>
        [.. Enumerable.Range(1, PointsModuloPrime).Select(seed => new Residues(seed).Point())];

    public static Evaluator<Real>[] RealPoints(CompactSystem system) =>
        [.. system.Samples.Points.Take(PointsInReals).Select(point => point.NewEvaluator())];

    private static IEnumerable<Findings> ExactlyWhileAffordable(Model model, CspOptions options)
    {
        var proved = 0;
        if (model.Analysis.ExpandedFacts is not null)
        {
            using var proofs = Exactly(model, options, hasErrors: false).GetEnumerator();
            while (
                Work.Within(AllowanceForProof, () => Work.InParallel(proofs.MoveNext) ? proofs.Current : null)
                    is { } findings
            )
            {
                proved++;
                yield return findings;
            }
        }

        foreach (var findings in AtPoints(model, options).Skip(proved))
        {
            yield return findings;
        }
    }

    private static IEnumerable<Findings> Exactly(Model model, CspOptions options, bool hasErrors)
    {
        var system = model.NewExpanded();
        var grounds = Grounds.Proof;
        bool Vanishes(Fraction f)
        {
            var vanishes = system.Critical.Vanishes(f);
            grounds = vanishes && !system.Critical.IsProvedZero(f) ? Grounds.SampledRelations : grounds;
            return vanishes;
        }

        var evidence = Evidence.Of(model, options, system) with { Vanishes = Vanishes };
        var errors = new LeadingErrors<Fraction>(model, evidence, long.MaxValue);
        foreach (var claims in new Claims<Fraction>(evidence).ByIteration())
        {
            IReadOnlyList<Claim> all = hasErrors ? [.. claims.Select(errors.AddTo)] : claims;
            yield return new(all, grounds);
        }
    }

    private static IEnumerable<Findings> Together<T>(
        Model model,
        CspOptions options,
        Evaluator<T>[] points,
        Grounds grounds
    )
    {
        IEnumerator<IReadOnlyList<Claim>> Start(Evaluator<T> point)
        {
            var evidence = Evidence.Of(model, options, BasePoint.At(model.Analysis.NewCompact(), point));
            return new Claims<T>(evidence).ByIteration().GetEnumerator();
        }

        var runs = Array.ConvertAll(points, Start);
        while (true)
        {
            Work.For(runs.Length, worthThreads: true, () => place => runs[place].MoveNext());
            var claims = runs.Select(run => run.Current).Aggregate((a, b) => [.. a.Zip(b, Claim.AtBothPoints)]);
            yield return new(claims, grounds);
        }
    }

    /// <summary>Adds to each theorem's claim the first coefficient of its difference that is not zero.</summary>
    private sealed class LeadingErrors<T>(Model model, Evidence<T> evidence, long allowance)
    {
        private readonly Dictionary<(ClaimKind, int?), Claim> known = [];
        private bool isTooLong;

        public Claim AddTo(Claim claim)
        {
            if (!claim.IsTheorem || claim.Orders[0].Found is not { } order)
            {
                return claim;
            }

            if (!known.TryGetValue((claim.Kind, claim.Iteration), out var withError))
            {
                // Once one is too long, so are those after it.
                withError = isTooLong
                    ? null
                    : Work.Within(allowance, () => Work.InParallel(() => WithError(claim, order)));
                isTooLong = withError is null;
                withError ??= claim;
                known[(claim.Kind, claim.Iteration)] = withError;
            }

            return withError;
        }

        private Claim WithError(Claim claim, int order)
        {
            var q = claim.Iteration.GetValueOrDefault();
            if (claim.Kind == ClaimKind.Manifold)
            {
                var error = (evidence.Series.Psi(q) - evidence.Ideal.H).At(order);
                return new(claim.Kind, q, [.. claim.Orders])
                {
                    ManifoldError = Shapes.Named(model.Fast, i => Leading(error[i, 0])),
                };
            }

            var slopes = (evidence.Series.Slopes(q) - evidence.Ideal.Slopes).At(order);
            return new(claim.Kind, q, [.. claim.Orders])
            {
                SlopeError = Shapes.Named(model.Slow, i => Shapes.Named(model.Fast, j => Leading(slopes[i, j]))),
            };
        }

        private Formula Leading(T error) => Formula.Of(evidence.Vanishes(error) ? evidence.Ideal.H.Ring.Zero : error);
    }
}
