using System.Collections.ObjectModel;
using Csp.Symbolic.Fenichel;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Input;
using Csp.Symbolic.Models;
using Csp.Symbolic.Results;
using Csp.Symbolic.Series;

namespace Csp.Symbolic;

/// <summary>
/// One term of the map from a point to its base point: a coefficient times powers of the distances z − h(y, eps).
/// </summary>
public sealed class FiberTerm
{
    internal FiberTerm(IReadOnlyList<int> powers, Expansion coefficient)
    {
        Powers = powers;
        Coefficient = coefficient;
    }

    /// <summary>The power of each distance, in the order of <see cref="Model.Fast"/>.</summary>
    public IReadOnlyList<int> Powers { get; }

    /// <summary>A function of the point's own y.</summary>
    public Expansion Coefficient { get; }
}

/// <summary>The fast fibers along which solutions reach the slow manifold.</summary>
public sealed partial class FastFibers : Result, IResult
{
    private FastFibers(Model model, Step step)
        : base(model, step.Number, step) { }

    /// <summary>
    /// dy/dz along the fiber at its base point, by slow and then fast variable. Null for a graph over chosen variables.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, Expansion>>? Slopes { get; private init; }

    /// <summary>
    /// In place of <see cref="Slopes"/>: for each z, the tangent to the fiber along which its distance z − h grows
    /// by one.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, Expansion>>? Tangents { get; private init; }

    /// <summary>
    /// For each slow variable, a row that is perpendicular to the fiber. Its product with a small step from the
    /// manifold is the change of that variable at the base point.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, Expansion>> Normals { get; private init; } =
        ReadOnlyDictionary<string, IReadOnlyDictionary<string, Expansion>>.Empty;

    /// <summary>The rows of R, where u′ = R u for a small distance u = z − h(y, eps), in fast time.</summary>
    public IReadOnlyList<IReadOnlyList<Expansion>> FastRate { get; private init; } = [];

    /// <summary>
    /// If a degree was given: for each slow variable, the terms that are added to a point's value of it to give its
    /// base point's.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<FiberTerm>>? BasePoint { get; private init; }

    static bool IResult.HasFormulas => true;

    internal override Verdict Verdict => Verdict.NothingTested;

    private protected override IReadOnlyList<string> OwnWarnings => BrokenAssumptions.Of(Model, Order);

    /// <summary>
    /// Expands the linearised invariance equation, and for curved fibers the equation of their base points.
    /// </summary>
    /// <param name="model">The system.</param>
    /// <param name="order">The highest power of the small parameter.</param>
    /// <param name="degree">For <see cref="BasePoint"/>, the highest degree in the distance from the manifold.</param>
    /// <param name="run">Threads and progress.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="ModelException">
    /// The order or degree is out of range, or the fast eigenvalues are resonant.
    /// </exception>
    public static FastFibers Of(
        Model model,
        int order,
        int? degree = null,
        RunOptions? run = null,
        CancellationToken cancellationToken = default
    )
    {
        Computation.RequireOrder(order);
        Computation.Require(degree ?? 1, 1, Limits.FiberDegree, "the degree");
        var steps = Step.Orders(order);
        return Computation.InForm(model, steps, Compute, run, cancellationToken);

        IEnumerable<FastFibers> Compute(Model inForm)
        {
            if (!inForm.IsCompact)
            {
                var manifold = new ManifoldSeries(inForm.NewExpanded());
                var series = FiberSeries.Of(manifold);
                var curved = degree is null ? [] : Degrees(new CurvedFiberSeries(manifold).Terms);
                return steps.Select(step => Through(inForm, series, curved, step));
            }

            if (degree is null)
            {
                var taylor = new TaylorManifold<Node>(inForm.NewCompact());
                var atStart = FiberSeries.Of(taylor).Map(taylor.InTime.AtStart);
                return steps.Select(step => Through(inForm, atStart, [], step));
            }

            var fibers = new FiberParametrisation<Node>(inForm.NewCompact());
            var terms = Degrees(BasePointMap.Terms(fibers, fibers));
            return steps.Select(step => Through(inForm, fibers.Linear, terms, step));
        }

        List<SeriesMatrix<T>> Degrees<T>(Func<int, SeriesMatrix<T>> terms) =>
            [.. Enumerable.Range(1, degree.Value).Select(terms)];
    }

    private protected override void Declare(Declaration declaration)
    {
        declaration.ExportAs("fast_fibers", "The fast fibers");
        if (Slopes is not null)
        {
            const string Meaning = "d(slow)/d(fast) along the fiber at its base point.";
            declaration.Add("slopes", Quantity.Table("slopes", Meaning, Slopes));
        }

        if (Tangents is not null)
        {
            const string Meaning =
                "Each row is the tangent to the fiber along which one distance from the manifold grows by one.";
            declaration.Add("tangents", Quantity.Table("tangents", Meaning, Tangents));
        }

        const string NormalsMeaning =
            "Each row is perpendicular to the fiber, and is the gradient of one variable of the base point.";
        declaration.Add("normals", Quantity.Table("normals", NormalsMeaning, Normals));
        const string RateMeaning = "R in u' = R*u, for a small distance u from the manifold, in fast time.";
        declaration.Add("fastRate", Quantity.Matrix("fast_rate", RateMeaning, FastRate));
        if (BasePoint is not null)
        {
            declaration.Add("basePoint", BasePointQuantity(BasePoint));
        }
    }

    private static FastFibers Through<T>(Model model, FiberSeries<T> series, List<SeriesMatrix<T>> curved, Step step)
    {
        var order = step.Number;
        var basePoint = curved.Count == 0 ? null : Shapes.Named(model.Slow, i => TermsOf(model, curved, i, order));
        var isGraph = model.Facts.Split.IsGraph;
        IReadOnlyDictionary<string, Expansion> Tangent(int j) =>
            Shapes.Column(model.State, series.Tangents.Block(.., j..(j + 1)), order);
        return new(model, step)
        {
            Tangents = isGraph ? Shapes.Named(model.Fast, Tangent) : null,
            Slopes = isGraph ? null : Shapes.Table(model.Slow, model.Fast, series.Slopes, order),
            Normals = Shapes.Table(model.Slow, model.State, series.Normals, order),
            FastRate = Shapes.Rows(series.R, order),
            BasePoint = basePoint,
        };
    }

    private static IReadOnlyList<FiberTerm> TermsOf<T>(Model model, List<SeriesMatrix<T>> curved, int row, int order)
    {
        var terms = new List<FiberTerm>();
        for (var d = 1; d <= curved.Count; d++)
        {
            foreach (var (column, powers) in new Monomials(model.Fast.Count, d).All.Index())
            {
                terms.Add(new(Shapes.Frozen(powers.Exponents), Shapes.Of(curved[d - 1][row, column], order)));
            }
        }

        return Shapes.Frozen(terms);
    }

    private Quantity BasePointQuantity(IReadOnlyDictionary<string, IReadOnlyList<FiberTerm>> basePoint)
    {
        var distances = Model.Fast.Select(z => EngineNames.Unused("u_" + z, Model.Equations)).ToList();
        var meaning =
            $"The base point of the curved fiber through the point at distance {string.Join(", ", distances)} "
            + $"from the slow manifold in {string.Join(", ", Model.Fast)}.";
        var value = new Fields();
        var entries = new List<QuantityEntry>();
        foreach (var (y, terms) in basePoint)
        {
            value.Add(y, terms.Select(FieldsOf));
            entries.Add(new([.. terms.Select(TermOf)]) { Offset = y });
        }

        return Quantity.Column("base_point", meaning, value, entries) with
        {
            RowNames = [.. basePoint.Keys],
            OwnVariables = distances,
        };

        static Fields FieldsOf(FiberTerm term) =>
            new() { ["powers"] = term.Powers, ["coefficient"] = term.Coefficient };

        QuantityTerm TermOf(FiberTerm term) =>
            new(term.Coefficient, [.. distances.Zip(term.Powers).Where(factor => factor.Second > 0)]);
    }
}
